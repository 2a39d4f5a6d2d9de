/* A network as SVG: on a circle if it is small, and otherwise laid out by forces. */
#include "draw_network.h"

#include "escape.h"
#include "links.h"

#include <math.h>
#include <stdlib.h>

enum { ON_CIRCLE = 12, ROUNDS = 400, MOST_DRAWN = 1000, MARGIN = 44 };

typedef struct {
    double at[2], push[2];
} spot;

typedef struct {
    FILE *file;
    const outcome *outcome;
    size_t first, count;
    spot *spots;
} drawing;

static bool is_drawn(const drawing *d, size_t a, size_t b)
{
    return ttcme_network_has_link(ttcme_result_network(d->outcome->result), d->first + a,
                                  d->first + b) ||
           ttcme_network_has_link(d->outcome->truth, d->first + a, d->first + b);
}

/* Nodes repel, links pull, and a weak pull to the middle holds loose parts near. */
static void relax(drawing *d, double reach)
{
    for (size_t a = 0; a < d->count; a++) {
        spot *s = &d->spots[a];
        for (int i = 0; i < 2; i++)
            s->push[i] = -0.6 * s->at[i];
        for (size_t b = 0; b < d->count; b++) {
            double x = s->at[0] - d->spots[b].at[0], y = s->at[1] - d->spots[b].at[1];
            double squared = x * x + y * y + 1e-6;
            double force =
                1 / squared + 0.5 / (squared * squared) - (is_drawn(d, a, b) ? sqrt(squared) : 0);
            s->push[0] += force * x;
            s->push[1] += force * y;
        }
    }
    for (spot *s = d->spots; s < d->spots + d->count; s++) {
        double share = fmin(0.2, reach / (hypot(s->push[0], s->push[1]) + 1e-9));
        for (int i = 0; i < 2; i++)
            s->at[i] += share * s->push[i];
    }
}

static void lay_out(drawing *d, double size)
{
    double radius = sqrt((double)d->count);
    for (size_t n = 0; n < d->count; n++) {
        double angle = 2 * acos(-1) * (double)n / (double)d->count;
        d->spots[n] = (spot){.at = {radius * sin(angle), -radius * cos(angle)}};
    }
    for (int round = 0; round < ROUNDS && d->count > ON_CIRCLE; round++)
        relax(d, radius / 2 * pow(0.002, (double)round / ROUNDS));
    for (int i = 0; i < 2; i++) {
        double low = -1, high = 1;
        for (size_t n = 0; n < d->count; n++) {
            low = fmin(low, d->spots[n].at[i]);
            high = fmax(high, d->spots[n].at[i]);
        }
        for (size_t n = 0; n < d->count; n++)
            d->spots[n].at[i] =
                MARGIN + (size - 2 * MARGIN) * (d->spots[n].at[i] - low) / (high - low);
    }
}

/* The class of the report's style sheet that colours a link. */
static const char *link_class(bool found, bool real)
{
    if (found)
        return real ? "found" : "false";
    return real ? "missed" : "possible";
}

static void draw_pair(const drawing *d, size_t a, size_t b)
{
    const outcome *o = d->outcome;
    size_t ends[2] = {d->first + a, d->first + b};
    bool found = ttcme_network_has_link(ttcme_result_network(o->result), ends[0], ends[1]);
    bool real = o->truth ? ttcme_network_has_link(o->truth, ends[0], ends[1]) : found;
    double probability = ttcme_result_link_probability(o->result, ends[0], ends[1]);
    if (!found && !real && !(probability >= SHOWN_PROBABILITY))
        return;
    fprintf(d->file,
            "<path class=\"link %s\" d=\"M%.1f %.1fL%.1f %.1f\" stroke-width=\"%.1f\"><title>",
            link_class(found, real), d->spots[a].at[0], d->spots[a].at[1], d->spots[b].at[0],
            d->spots[b].at[1], isnan(probability) || found != real ? 2.2 : 0.3 + 2.5 * probability);
    put_markup(d->file, ttcme_data_node_name(o->data, ends[0]));
    fputs(" &#8211; ", d->file);
    put_markup(d->file, ttcme_data_node_name(o->data, ends[1]));
    if (!isnan(probability))
        fprintf(d->file, ": %.2f", probability);
    fputs("</title></path>\n", d->file);
}

bool draw_network(FILE *file, const outcome *o, size_t group)
{
    drawing d = {file, o, ttcme_data_group_first(o->data, group),
                 ttcme_data_group_size(o->data, group), NULL};
    if (d.count > MOST_DRAWN) {
        fputs("<p>The network is too large to draw; --output writes it for other programs.</p>",
              file);
        return true;
    }
    d.spots = calloc(d.count, sizeof *d.spots);
    if (!d.spots)
        return false;
    double size = d.count <= ON_CIRCLE ? 340 : fmin(200 + 70 * sqrt((double)d.count), 1600);
    lay_out(&d, size);
    fprintf(
        file,
        "<svg role=\"img\" aria-label=\"The network\" width=\"%.0f\" viewBox=\"0 0 %.0f %.0f\">\n",
        size, size, size);
    for (size_t b = 0; b < d.count; b++)
        for (size_t a = 0; a < b; a++)
            draw_pair(&d, a, b);
    for (size_t n = 0; n < d.count; n++) {
        const double *at = d.spots[n].at;
        fprintf(
            file,
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"12\"/><text class=\"name\" x=\"%.1f\" y=\"%.1f\">",
            at[0], at[1], at[0], at[1] + 4);
        put_markup(file, ttcme_data_node_name(o->data, d.first + n));
        fputs("</text>\n", file);
    }
    fputs("</svg>\n", file);
    free(d.spots);
    return true;
}
