/* The report's figure of the observed prevalence, against what the fitted model simulates. */
#include "draw_prevalence.h"

#include "draw_charts.h"

bool draw_prevalence(FILE *file, const outcome *run)
{
    draw_series(file, run, 0, 0);
    return true;
}
