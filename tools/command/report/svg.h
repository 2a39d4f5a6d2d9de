/* What all the report's figures share: their colours, their frame and their legends. */
#ifndef TTCME_COMMAND_SVG_H
#define TTCME_COMMAND_SVG_H

#include <stdio.h>

/* People who are colour-blind can tell these apart. */
#define INK "#1c2733"
#define MUTED "#566573"
#define RULE "#e3e8ed"
#define ACCENT "#2b5d8c"
#define PALE_ACCENT "#a9c3dc"
#define ORANGE "#d55e00"
#define GREEN "#009e73"

enum { FIGURE_WIDTH = 900 };

/* Opens a <figure>, and an <svg> in it that is FIGURE_WIDTH wide. `label` needs no escaping. */
void begin_figure(FILE *file, const char *label, double height);

/* Closes the <svg>, and opens the caption. */
void begin_caption(FILE *file);

void end_figure(FILE *file);

/* Draws an entry of a legend along the top of a figure, at `x`. `symbol` is SVG that is at most 24
 * wide, around the origin. It returns the `x` of the next entry. */
double draw_key(FILE *file, double x, const char *symbol, const char *text);

/* Writes a name as markup, with an ellipsis for its middle if it is long. */
void put_label(FILE *file, const char *name);

/* About how wide that is, at a font size of 11. */
double label_width(const char *name);

#endif
