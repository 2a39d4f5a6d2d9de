/* A network as SVG, with a line for each link. */
#include "report/draw_network.h"

#include "report/place_nodes.h"
#include "report/svg.h"

#include <math.h>
#include <stdlib.h>

enum { LEGEND_HEIGHT = 30, TITLE_HEIGHT = 24, STYLE_SIZE = 160 };

/* A link near 1/2 is dashed on either side of it, since 0.54 is no more a finding than 0.46. */
static const struct {
    double width, opacity;
    const char *dashes;
} strokes[GRADE_COUNT] = {
    [UNLIKELY] = {1, 0.3, "2 4"},
    [POSSIBLE] = {1.3, 0.55, "6 4"},
    [PROBABLE] = {1.7, 0.9, "none"},
    [ALMOST_SURE] = {3, 1, "none"},
};

/* Writes the attributes of a line. A mistake is never faint. `width` is 0 for the grade's own. */
static void format_stroke(char text[STYLE_SIZE], link_grade grade, link_verdict verdict,
                          double width)
{
    const double least_mistake_width = 2;
    if (width == 0)
        width = fmax(strokes[grade].width, verdict == AGREES ? 0 : least_mistake_width);
    snprintf(text, STYLE_SIZE,
             "stroke=\"%s\" stroke-width=\"%.2g\" opacity=\"%g\" stroke-dasharray=\"%s\"",
             verdict_colours[verdict], width, verdict == AGREES ? strokes[grade].opacity : 1,
             strokes[grade].dashes);
}

static double width_of_weight(const link_view *view, double weight)
{
    const double thinnest = 0.6, thickest = 5;
    return view->heaviest > 0 ? fmax(thinnest, thickest * weight / view->heaviest) : 0;
}

static double draw_line_key(FILE *file, double x, link_grade grade, link_verdict verdict,
                            double width, const char *text)
{
    char stroke[STYLE_SIZE], symbol[2 * STYLE_SIZE];
    format_stroke(stroke, grade, verdict, width);
    snprintf(symbol, sizeof symbol, "<path d=\"M-12 0h24\" %s/>", stroke);
    return draw_key(file, x, symbol, text);
}

static void draw_legend(FILE *file, const link_view *view)
{
    double x = 0;
    if (has_probabilities(view->run)) {
        for (int grade = ALMOST_SURE; grade >= UNLIKELY; grade--)
            x = draw_line_key(file, x, (link_grade)grade, AGREES, 0, grade_names[grade]);
    } else if (view->heaviest > 0) {
        for (int divisor = 1; divisor <= 4; divisor *= 2) {
            char text[STYLE_SIZE];
            double weight = view->heaviest / divisor;
            snprintf(text, sizeof text, "Weight %.3g", weight);
            x = draw_line_key(file, x, ALMOST_SURE, AGREES, width_of_weight(view, weight), text);
        }
    } else {
        x = draw_line_key(file, x, ALMOST_SURE, AGREES, 0, verdict_names[AGREES]);
    }
    if (view->run->truth) {
        x = draw_line_key(file, x, PROBABLE, FALSE_LINK, 0, verdict_names[FALSE_LINK]);
        draw_line_key(file, x, POSSIBLE, MISSED_LINK, 0, verdict_names[MISSED_LINK]);
    }
}

/* The head is this share of the way along the link, where no label hides it. */
static void draw_arrowhead(FILE *file, const node_box *source, const node_box *target, double along)
{
    double x = target->x - source->x, y = target->y - source->y;
    fprintf(file,
            "<path d=\"M7 0-6 6V-6Z\" fill=\"" ACCENT
            "\" transform=\"translate(%.1f %.1f) rotate(%.0f)\"/>",
            source->x + along * x, source->y + along * y, atan2(y, x) * 180 / acos(-1));
}

static void draw_link(FILE *file, const link_view *view, const node_box *boxes,
                      const shown_link *link)
{
    const node_box *a = &boxes[link->ends[0]], *b = &boxes[link->ends[1]];
    double forth = weight_from(view, link, 0), back = weight_from(view, link, 1);
    char stroke[STYLE_SIZE];
    format_stroke(stroke, grade_of(link->probability), link->verdict,
                  width_of_weight(view, fmax(forth, back)));

    /* A doubtful link has little say in the layout, and bends so as not to hide behind others. */
    double bend = grade_of(link->probability) < PROBABLE ? 0.1 : 0;
    fprintf(file, "<path d=\"M%.0f %.0fQ%.1f %.1f %.0f %.0f\" fill=\"none\" %s><title>", a->x, a->y,
            (a->x + b->x) / 2 + bend * (b->y - a->y), (a->y + b->y) / 2 - bend * (b->x - a->x),
            b->x, b->y, stroke);
    put_node_name(file, view, link->ends[0]);
    fputs(" &#8211; ", file);
    put_node_name(file, view, link->ends[1]);
    if (has_probabilities(view->run))
        fprintf(file, ": %.2f", (double)link->probability);
    else if (view->heaviest > 0)
        fprintf(file, forth == back ? ": weight %g" : ": weight %g, and %g back", forth, back);
    fputs("</title></path>\n", file);
    double along = forth > 0 && back > 0 ? 0.62 : 0.5;
    if (view->directed && forth > 0)
        draw_arrowhead(file, a, b, along);
    if (view->directed && back > 0)
        draw_arrowhead(file, b, a, along);
}

static double box_width(const ttcme_data *data, size_t node)
{
    const double padding = 8;
    return fmax(NODE_HEIGHT, label_width(ttcme_data_node_name(data, node)) + padding);
}

/* The caller frees the boxes, and places them. NULL if memory ran out. */
static node_box *make_boxes(const link_view *view)
{
    node_box *boxes = calloc(view->nodes, sizeof *boxes);
    for (size_t node = 0; boxes && node < view->nodes; node++)
        boxes[node].width = box_width(view->run->data, view->first + node);
    return boxes;
}

/* Draws the links and the nodes, with the corner of their area at `x` and `y`. */
static void draw_placed(FILE *file, const link_view *view, const node_box *boxes, double x,
                        double y)
{
    fprintf(file,
            "<g transform=\"translate(%.0f %.0f)\" text-anchor=\"middle\" font-size=\"11\">\n", x,
            y);
    for (size_t i = 0; i < view->count; i++)
        draw_link(file, view, boxes, &view->links[i]);
    for (size_t node = 0; node < view->nodes; node++) {
        const node_box *box = &boxes[node];
        fputs("<g><title>", file);
        put_node_name(file, view, node);
        fprintf(file,
                "</title><rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\" rx=\"%d\" "
                "fill=\"#fff\" stroke=\"" MUTED "\"/><text x=\"%.1f\" y=\"%.1f\">",
                box->x - box->width / 2, box->y - NODE_HEIGHT / 2.0, box->width, NODE_HEIGHT,
                NODE_HEIGHT / 2, box->x, box->y + 4);
        put_label(file, ttcme_data_node_name(view->run->data, view->first + node));
        fputs("</text></g>\n", file);
    }
    fputs("</g>\n", file);
}

static void put_caption(FILE *file, const link_view *view, const char *lead)
{
    begin_caption(file);
    fputs(lead, file);
    if (has_probabilities(view->run))
        fputs(" A solid line is a probable link. A dashed or dotted line is not a finding: the "
              "data only leave that link open.",
              file);
    if (view->heaviest > 0)
        fputs(" A thicker line has more weight.", file);
    if (view->directed)
        fputs(" An arrow shows which way infection can pass.", file);
    put_link_caveats(file, view->run);
    end_figure(file);
}

bool draw_network(FILE *file, const link_view *view)
{
    double height;
    node_box *boxes = make_boxes(view);
    bool placed = boxes && place_by_links(boxes, view, FIGURE_WIDTH, &height);
    if (placed) {
        begin_figure(file, "The network", LEGEND_HEIGHT + height);
        draw_legend(file, view);
        draw_placed(file, view, boxes, 0, LEGEND_HEIGHT);
        put_caption(file, view, "Linked nodes are placed near each other.");
    }
    free(boxes);
    return placed;
}

static bool draw_group(FILE *file, const outcome *run, size_t group, double x, double y,
                       double width, double height)
{
    link_view view;
    bool viewed = view_links(run, ttcme_data_group_first(run->data, group),
                             ttcme_data_group_size(run->data, group), &view);
    node_box *boxes = viewed ? make_boxes(&view) : NULL;
    bool drawn = boxes != NULL;
    if (drawn) {
        fprintf(file,
                "<text x=\"%.0f\" y=\"%.0f\" text-anchor=\"middle\" font-weight=\"bold\">Group ",
                x + width / 2, y + TITLE_HEIGHT - 4);
        put_label(file, ttcme_data_group_name(run->data, group));
        fputs("</text>", file);
        place_on_ring(boxes, view.nodes, width, height - TITLE_HEIGHT);
        draw_placed(file, &view, boxes, x, y + TITLE_HEIGHT);
    }
    free(boxes);
    free(view.links);
    return drawn;
}

/* Whether the labels of each of these groups, end to end, fit round a small ring. */
static bool fit_small_rings(const ttcme_data *data, const size_t *groups, size_t count)
{
    const double most_length = 270;
    for (size_t i = 0; i < count; i++) {
        double length = 0;
        for (size_t node = 0; node < ttcme_data_group_size(data, groups[i]); node++)
            length += box_width(data, ttcme_data_group_first(data, groups[i]) + node);
        if (length > most_length)
            return false;
    }
    return true;
}

bool draw_groups(FILE *file, const link_view *all, const size_t *groups, size_t count,
                 const char *lead)
{
    enum { SMALL_COLUMNS = 4, SMALL_HEIGHT = 190, LARGE_COLUMNS = 2, LARGE_HEIGHT = 270 };
    bool is_small = fit_small_rings(all->run->data, groups, count);
    size_t most_columns = is_small ? SMALL_COLUMNS : LARGE_COLUMNS;
    size_t rows = 1 + (count - 1) / most_columns, columns = 1 + (count - 1) / rows;
    double width = FIGURE_WIDTH / (double)columns, height = is_small ? SMALL_HEIGHT : LARGE_HEIGHT;
    bool drawn = true;
    begin_figure(file, "The networks of groups", LEGEND_HEIGHT + height * (double)rows);
    draw_legend(file, all);
    for (size_t i = 0; i < count; i++) {
        size_t row = i / columns, column = i % columns;
        drawn &= draw_group(file, all->run, groups[i], width * (double)column,
                            LEGEND_HEIGHT + height * (double)row, width, height);
    }
    put_caption(file, all, lead);
    return drawn;
}
