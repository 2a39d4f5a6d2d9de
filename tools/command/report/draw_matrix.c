/* A network as SVG, with a cell of a matrix for each pair of nodes. */
#include "report/draw_matrix.h"

#include "report/order_nodes.h"
#include "report/svg.h"

#include <math.h>
#include <stdlib.h>

/* Past MOST_ROWS, several nodes share a row. Rows are named if they are high enough. */
enum { MOST_ROWS = 200, MOST_SIDE = 640, MOST_CELL = 22, LEAST_NAMED_CELL = 9, TEXT_SIZE = 96 };

/* A cell's shade is 0 for no link, and then rises through the grades to the mistakes. A cell of
 * several pairs takes their highest. */
enum { SHADE_COUNT = (int)GRADE_COUNT + (int)VERDICT_COUNT };
static const char *const colours[SHADE_COUNT] = {"#fff",    "#e4ecf4", PALE_ACCENT, "#4f81b0",
                                                 "#173a5c", ORANGE,    GREEN};

typedef struct {
    const link_view *view;
    size_t rows, nodes_per_row;
    size_t *places;  /* [nodes] */
    uint8_t *shades; /* [rows][rows] */
    double cell, left, top;
} matrix;

/* Each grade of weight is for those up to this share of the heaviest. */
static double weight_ceiling(int grade) { return pow(4, grade - ALMOST_SURE); }

/* The shade for infection from one end of a link to the other. */
static int shade_of(const link_view *view, const shown_link *link, int end)
{
    if (link->verdict != AGREES)
        return GRADE_COUNT + (int)link->verdict;
    if (view->directed && weight_from(view, link, end) == 0)
        return 0;
    int grade = (int)grade_of(link->probability);
    while (view->heaviest > 0 && grade > UNLIKELY &&
           weight_from(view, link, end) <= view->heaviest * weight_ceiling(grade - 1))
        grade--;
    return 1 + grade;
}

static void fill_shades(matrix *grid)
{
    const link_view *view = grid->view;
    for (const shown_link *link = view->links; link < view->links + view->count; link++) {
        for (int end = 0; end < 2; end++) {
            size_t row = grid->places[link->ends[end]] / grid->nodes_per_row;
            size_t column = grid->places[link->ends[1 - end]] / grid->nodes_per_row;
            uint8_t *cell = &grid->shades[row * grid->rows + column];
            int shade = shade_of(view, link, end);
            if (shade > *cell)
                *cell = (uint8_t)shade;
        }
    }
}

/* One path holds all the runs of cells that have a shade, as lines one cell thick. */
static void draw_shade(FILE *file, const matrix *grid, int shade)
{
    fprintf(file, "<path stroke=\"%s\" d=\"", colours[shade]);
    for (size_t row = 0; row < grid->rows; row++) {
        for (size_t column = 0, run = 0; column <= grid->rows; column++) {
            if (column < grid->rows && grid->shades[row * grid->rows + column] == shade) {
                run++;
            } else if (run > 0) {
                fprintf(file, "M%zu %zuh%zu", column - run, row, run);
                run = 0;
            }
        }
    }
    fputs("\"/>\n", file);
}

static void draw_names(FILE *file, const matrix *grid)
{
    const link_view *view = grid->view;
    fprintf(file, "<g font-size=\"%.0f\">", fmin(grid->cell, 11));
    for (size_t node = 0; node < view->nodes; node++) {
        const char *name = ttcme_data_node_name(view->run->data, view->first + node);
        double along = grid->cell * ((double)grid->places[node] + 0.5) + 3.5;
        fprintf(file, "<text text-anchor=\"end\" x=\"%.0f\" y=\"%.1f\">", grid->left - 4,
                grid->top + along);
        put_label(file, name);
        fprintf(file, "</text><text transform=\"translate(%.1f %.0f) rotate(-90)\">",
                grid->left + along, grid->top - 4);
        put_label(file, name);
        fputs("</text>\n", file);
    }
    fputs("</g>", file);
}

static double draw_shade_key(FILE *file, double x, int shade, const char *text)
{
    char symbol[TEXT_SIZE];
    snprintf(symbol, sizeof symbol, "<path d=\"M0-6h12v12H0z\" fill=\"%s\"/>", colours[shade]);
    return draw_key(file, x, symbol, text);
}

static void draw_legend(FILE *file, const link_view *view)
{
    double x = 0;
    for (int grade = ALMOST_SURE; grade >= UNLIKELY; grade--) {
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, "Weight up to %.3g", view->heaviest * weight_ceiling(grade));
        if (has_probabilities(view->run))
            x = draw_shade_key(file, x, 1 + grade, grade_names[grade]);
        else if (view->heaviest > 0)
            x = draw_shade_key(file, x, 1 + grade, text);
        else if (grade == ALMOST_SURE)
            x = draw_shade_key(file, x, 1 + grade, verdict_names[AGREES]);
    }
    for (int verdict = FALSE_LINK; view->run->truth && verdict < VERDICT_COUNT; verdict++)
        x = draw_shade_key(file, x, GRADE_COUNT + verdict, verdict_names[verdict]);
}

static void put_caption(FILE *file, const matrix *grid)
{
    const link_view *view = grid->view;
    begin_caption(file);
    if (grid->nodes_per_row > 1)
        fprintf(file,
                "Each row and each column stands for %zu of the %zu nodes, and a cell shows the "
                "strongest link between them.",
                grid->nodes_per_row, view->nodes);
    else
        fprintf(file, "Each of the %zu nodes has a row and a column, and each pair a cell.",
                view->nodes);
    fprintf(file,
            " The nodes are ordered%s to bring links near the diagonal, so clusters show as "
            "blocks.",
            ttcme_data_group_count(view->run->data) > 1 ? " by group, and then" : "");
    if (has_probabilities(view->run))
        fputs(" A pale cell is not a finding: the data only leave that link open.", file);
    if (view->directed)
        fputs(" A row infects a column.", file);
    put_link_caveats(file, view->run);
    end_figure(file);
}

/* The room that the names need beside the matrix. */
static double names_width(const link_view *view)
{
    double width = 0;
    for (size_t node = 0; node < view->nodes; node++) {
        const char *name = ttcme_data_node_name(view->run->data, view->first + node);
        width = fmax(width, label_width(name));
    }
    return width;
}

static void draw_cells(FILE *file, matrix *grid)
{
    enum { LEGEND_HEIGHT = 36, BOTTOM_MARGIN = 8 };
    grid->cell = fmin(floor(MOST_SIDE / (double)grid->rows), MOST_CELL);
    bool named = grid->cell >= LEAST_NAMED_CELL;
    double side = grid->cell * (double)grid->rows;
    grid->left = round((FIGURE_WIDTH - side) / 2);
    grid->top = LEGEND_HEIGHT + (named ? ceil(names_width(grid->view)) : 0);
    begin_figure(file, "The network, as a matrix", grid->top + side + BOTTOM_MARGIN);
    draw_legend(file, grid->view);
    fprintf(file,
            "<path fill=\"none\" stroke=\"#b5bec7\" d=\"M%g %gh%gv%gh-%gzl%g %g\"/>"
            "<g shape-rendering=\"crispEdges\" transform=\"translate(%g %g) scale(%g)\">",
            grid->left, grid->top, side, side, side, side, side, grid->left,
            grid->top + grid->cell / 2, grid->cell);
    for (int shade = 1; shade < SHADE_COUNT; shade++)
        draw_shade(file, grid, shade);
    fputs("</g>\n", file);
    if (named)
        draw_names(file, grid);
}

bool draw_matrix(FILE *file, const link_view *view)
{
    matrix grid = {.view = view, .nodes_per_row = (view->nodes + MOST_ROWS - 1) / MOST_ROWS};
    grid.rows = (view->nodes + grid.nodes_per_row - 1) / grid.nodes_per_row;
    grid.places = calloc(view->nodes, sizeof *grid.places);
    grid.shades = calloc(grid.rows, grid.rows);
    bool ordered = grid.places && grid.shades && order_nodes(view, grid.places);
    if (ordered) {
        fill_shades(&grid);
        draw_cells(file, &grid);
        put_caption(file, &grid);
    }
    free(grid.places);
    free(grid.shades);
    return ordered;
}
