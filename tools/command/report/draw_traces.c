/* The paths of the sampler's chains, as SVG. */
#include "report/draw_traces.h"

#include "report/axis.h"
#include "report/svg.h"

#include <math.h>

enum { WIDTH = 400, HEIGHT = 44, MOST_POINTS = 200 };

static const char *const colours[] = {ACCENT, ORANGE, GREEN, MUTED};

enum { MOST_CHAINS = sizeof colours / sizeof *colours };

void draw_trace(FILE *file, const ttcme_result *result, const char *name)
{
    const double *draws = ttcme_result_draws(result, name);
    size_t length = ttcme_result_draw_count(result), chains = ttcme_result_chain_count(result);
    if (!draws || length < 2)
        return;
    chains = chains < MOST_CHAINS ? chains : MOST_CHAINS;
    size_t points = length < MOST_POINTS ? length : MOST_POINTS;

    axis across = {.high = (double)(points - 1), .to = WIDTH};
    axis up = {.low = INFINITY, .high = -INFINITY, .from = HEIGHT - 1, .to = 1};
    for (size_t i = 0; i < chains * length; i++) {
        if (isfinite(draws[i])) {
            up.low = fmin(up.low, draws[i]);
            up.high = fmax(up.high, draws[i]);
        }
    }
    fprintf(file,
            "<svg role=\"img\" aria-label=\"The chains\" width=\"100%%\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\" fill=\"none\" "
            "stroke-opacity=\".6\">",
            HEIGHT, WIDTH, HEIGHT);
    for (size_t chain = 0; chain < chains; chain++) {
        fprintf(file, "<polyline stroke=\"%s\" points=\"", colours[chain]);
        for (size_t point = 0; point < points; point++)
            fprintf(file, "%.0f,%.0f ", axis_position(&across, (double)point),
                    axis_position(&up, draws[chain * length + point * length / points]));
        fputs("\"/>", file);
    }
    fputs("</svg>", file);
}
