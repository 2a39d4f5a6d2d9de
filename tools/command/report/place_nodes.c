/* Where the nodes go in a drawing of a network. */
#include "report/place_nodes.h"

#include "common/uniform.h"

#include <math.h>
#include <stdlib.h>

enum { MARGIN = 18, GAP = 12, SIDE_GAP = 22, MOST_HEIGHT = 720, LONGEST_LINK = 130 };
enum { STRESS_ROUNDS = 120, SEPARATING_ROUNDS = 100 };

/* The least distance that anything is divided by. */
#define TINY 1e-9

static double widest_box(const node_box *boxes, size_t nodes)
{
    double widest = 0;
    for (size_t n = 0; n < nodes; n++)
        widest = fmax(widest, boxes[n].width);
    return widest;
}

/* The shortest paths, [nodes][nodes], on which a doubtful link is long. Nodes with no path between
 * them get a distance that keeps them apart, but in sight. */
static void find_distances(const link_view *view, double *distances)
{
    static const double lengths[GRADE_COUNT] = {4, 1.6, 1.1, 1};
    size_t nodes = view->nodes;
    for (size_t i = 0; i < nodes * nodes; i++)
        distances[i] = i / nodes == i % nodes ? 0 : INFINITY;
    for (const shown_link *link = view->links; link < view->links + view->count; link++) {
        double length =
            lengths[link->verdict == MISSED_LINK ? PROBABLE : grade_of(link->probability)];
        distances[link->ends[0] * nodes + link->ends[1]] = length;
        distances[link->ends[1] * nodes + link->ends[0]] = length;
    }
    for (size_t via = 0; via < nodes; via++)
        for (size_t a = 0; a < nodes; a++)
            for (size_t b = 0; b < nodes; b++)
                distances[a * nodes + b] =
                    fmin(distances[a * nodes + b],
                         distances[a * nodes + via] + distances[via * nodes + b]);
    double apart = 1 + sqrt((double)nodes) / 2;
    for (size_t i = 0; i < nodes * nodes; i++)
        if (isinf(distances[i]))
            distances[i] = apart;
}

/* Lowers the stress, the sum over pairs of (distance drawn / distance wanted - 1)^2, by stochastic
 * gradient descent: one pair at a time moves towards its distance, by steps that shrink. */
static void lower_stress(node_box *boxes, size_t nodes, const double *distances)
{
    const double last_step = 0.02, first_step = (double)(nodes * nodes);
    uint64_t random = 0;
    for (size_t n = 0; n < nodes; n++) {
        boxes[n].x = next_uniform(&random);
        boxes[n].y = next_uniform(&random);
    }
    for (int round = 0; round <= STRESS_ROUNDS; round++) {
        double step = first_step * pow(last_step / first_step, (double)round / STRESS_ROUNDS);
        for (size_t move = 0; move < nodes * nodes; move++) {
            size_t pair = (size_t)(next_uniform(&random) * (double)(nodes * nodes));
            node_box *a = &boxes[pair / nodes], *b = &boxes[pair % nodes];
            if (a == b)
                continue;
            double x = a->x - b->x, y = a->y - b->y, wanted = distances[pair];
            double drawn = fmax(sqrt(x * x + y * y), TINY);
            double share = fmin(step / (wanted * wanted), 1) * (drawn - wanted) / (2 * drawn);
            a->x -= share * x;
            a->y -= share * y;
            b->x += share * x;
            b->y += share * y;
        }
    }
}

/* Turns the drawing so that its principal axis lies across the page. */
static void turn_level(node_box *boxes, size_t nodes)
{
    double cosine_sum = 0, sine_sum = 0;
    for (size_t a = 0; a < nodes; a++) {
        for (size_t b = 0; b < a; b++) {
            double x = boxes[a].x - boxes[b].x, y = boxes[a].y - boxes[b].y;
            cosine_sum += x * x - y * y;
            sine_sum += 2 * x * y;
        }
    }
    double angle = atan2(sine_sum, cosine_sum) / 2;
    for (node_box *box = boxes; box < boxes + nodes; box++) {
        double x = box->x, y = box->y;
        box->x = x * cos(angle) + y * sin(angle);
        box->y = y * cos(angle) - x * sin(angle);
    }
}

/* Scales the drawing to the width, and returns its height. */
static double fit_to_page(node_box *boxes, size_t nodes, double width)
{
    const double flattening = 0.8; /* a page has more room across than down */
    double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;
    for (const node_box *box = boxes; box < boxes + nodes; box++) {
        left = fmin(left, box->x);
        right = fmax(right, box->x);
        top = fmin(top, box->y);
        bottom = fmax(bottom, box->y);
    }
    double room = width - widest_box(boxes, nodes) - 2 * MARGIN;
    double across = fmin(room / fmax(right - left, TINY), LONGEST_LINK);
    double down = fmin(flattening * across, MOST_HEIGHT / fmax(bottom - top, TINY));
    for (node_box *box = boxes; box < boxes + nodes; box++) {
        box->x = width / 2 + across * (box->x - (left + right) / 2);
        box->y = 2 * MARGIN + down * (box->y - top);
    }
    return 4 * MARGIN + down * (bottom - top);
}

/* Moves each two boxes that overlap apart, by the shorter way, and keeps all within the area. */
static void nudge_apart(node_box *boxes, size_t nodes, double width, double height)
{
    for (node_box *a = boxes; a < boxes + nodes; a++) {
        for (node_box *b = boxes; b < a; b++) {
            double across = (a->width + b->width) / 2 + SIDE_GAP - fabs(a->x - b->x);
            double down = NODE_HEIGHT + GAP - fabs(a->y - b->y);
            if (across <= 0 || down <= 0)
                continue;
            double x = across < down ? copysign(across / 2, a->x - b->x) : 0;
            double y = across < down ? 0 : copysign(down / 2, a->y - b->y);
            a->x += x;
            a->y += y;
            b->x -= x;
            b->y -= y;
        }
    }
    for (node_box *box = boxes; box < boxes + nodes; box++) {
        box->x = fmin(fmax(box->x, box->width / 2 + 1), width - box->width / 2 - 1);
        box->y = fmin(fmax(box->y, MARGIN), height - MARGIN);
    }
}

static void separate(node_box *boxes, size_t nodes, double width, double height)
{
    for (int round = 0; round < SEPARATING_ROUNDS; round++)
        nudge_apart(boxes, nodes, width, height);
}

void place_on_ring(node_box *boxes, size_t nodes, double width, double height)
{
    double half_height = height / 2 - MARGIN;
    double half_width = fmin((width - widest_box(boxes, nodes)) / 2 - GAP, 1.5 * half_height);
    for (size_t n = 0; n < nodes; n++) {
        double angle = 2 * acos(-1) * ((double)n - 0.5) / (double)nodes;
        boxes[n].x = width / 2 + half_width * sin(angle);
        boxes[n].y = height / 2 - half_height * cos(angle);
    }
    separate(boxes, nodes, width, height);
}

bool place_by_links(node_box *boxes, const link_view *view, double width, double *height)
{
    double *distances = calloc(view->nodes * view->nodes, sizeof *distances);
    if (!distances)
        return false;
    find_distances(view, distances);
    lower_stress(boxes, view->nodes, distances);
    free(distances);
    turn_level(boxes, view->nodes);
    *height = fit_to_page(boxes, view->nodes, width);
    separate(boxes, view->nodes, width, *height);
    return true;
}
