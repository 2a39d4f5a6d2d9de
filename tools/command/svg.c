/* What all the report's figures share: their colours, their frame and their legends. */
#include "svg.h"

#include <string.h>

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
    enum { HALF_SYMBOL = 12, MIDDLE = 12, LETTER_WIDTH = 6, GAP = 58 };
    fprintf(file, "<g transform=\"translate(%.0f %d)\">%s<text x=\"18\" y=\"4\">%s</text></g>\n",
            x + HALF_SYMBOL, MIDDLE, symbol, text);
    return x + LETTER_WIDTH * (double)strlen(text) + GAP;
}
