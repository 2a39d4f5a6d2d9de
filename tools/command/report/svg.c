/* What all the report's figures share: their colours, their frame and their legends. */
#include "report/svg.h"

#include "common/escape.h"

#include <stdbool.h>
#include <string.h>

enum { MOST_LETTERS = 14, MOST_LETTER_BYTES = 4 };

void begin_figure(FILE *file, const char *label, double height)
{
    fprintf(file,
            "<figure style=\"margin:1em 0\"><svg role=\"img\" aria-label=\"%s\" width=\"%d\" "
            "viewBox=\"0 0 %d %.0f\" font-size=\"12\" fill=\"" INK
            "\" style=\"display:block;max-width:100%%\">\n",
            label, FIGURE_WIDTH, FIGURE_WIDTH, height);
}

void begin_caption(FILE *file)
{
    fputs("</svg>\n<figcaption style=\"color:" MUTED ";font-size:14px\">", file);
}

void end_figure(FILE *file) { fputs("</figcaption></figure>\n", file); }

double draw_key(FILE *file, double x, const char *symbol, const char *text)
{
    enum { HALF_SYMBOL = 12, MIDDLE = 12, LETTER_WIDTH = 7, GAP = 44 };
    fprintf(file, "<g transform=\"translate(%.0f %d)\">%s<text x=\"18\" y=\"4\">%s</text></g>\n",
            x + HALF_SYMBOL, MIDDLE, symbol, text);
    return x + LETTER_WIDTH * (double)strlen(text) + GAP;
}

/* In UTF-8, the later bytes of a letter begin with the bits 10. */
static bool begins_letter(char byte) { return ((unsigned char)byte & 0xc0) != 0x80; }

static size_t count_letters(const char *name)
{
    size_t letters = 0;
    for (const char *byte = name; *byte; byte++)
        letters += begins_letter(*byte);
    return letters;
}

/* Identifiers may differ at either end, so both ends stay. */
void put_label(FILE *file, const char *name)
{
    enum { HEAD = (MOST_LETTERS - 1) / 2, TAIL = MOST_LETTERS - 1 - HEAD };
    if (count_letters(name) <= MOST_LETTERS) {
        put_markup(file, name);
        return;
    }
    const char *head_end = name, *tail = name + strlen(name);
    for (int passed = 0; passed < HEAD;)
        passed += begins_letter(*++head_end);
    for (int passed = 0; passed < TAIL;)
        passed += begins_letter(*--tail);
    char head[MOST_LETTER_BYTES * HEAD + 1];
    snprintf(head, sizeof head, "%.*s", (int)(head_end - name), name);
    put_markup(file, head);
    fputs("&#8230;", file);
    put_markup(file, tail);
}

double label_width(const char *name)
{
    const double letter_width = 6.8;
    size_t letters = count_letters(name);
    return letter_width * (double)(letters < MOST_LETTERS ? letters : MOST_LETTERS);
}
