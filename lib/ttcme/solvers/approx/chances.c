/* The two-state chain in closed form, and the four-state chain by uniformisation and squaring. */
#include "solvers/approx/chances.h"

#include <math.h>
#include <string.h>

/* The state of a pair has a bit for each of its nodes, set if that node is infected. */
enum { FIRST_NODE = 2, SECOND_NODE = 1, PAIR_STATES = 4 };

/* Enough for a series over a time with at most half a jump on average. */
enum { SERIES_TERMS = 12 };

typedef double pair_matrix[PAIR_STATES][PAIR_STATES]; /* [from][to] */

double ttmi_move_log_probability(double infection, double recovery, double gap, unsigned move)
{
    bool stays = ttmi_move_from(move) == ttmi_move_to(move);
    double rate = infection + recovery;
    if (rate == 0)
        return stays ? 0 : -INFINITY;
    double away = ttmi_move_from(move) == TTCME_INFECTED ? recovery : infection;
    double back = ttmi_move_from(move) == TTCME_INFECTED ? infection : recovery;
    if (!stays)
        return log(away / rate * -expm1(-rate * gap));
    if (back == 0)
        return -rate * gap; /* the formula below could underflow */
    return log((back + away * exp(-rate * gap)) / rate);
}

/* Squares a matrix, and scales each row to a total of 1. */
static void square_and_normalise(pair_matrix matrix)
{
    pair_matrix square = {{0}};
    for (int from = 0; from < PAIR_STATES; from++) {
        double total = 0;
        for (int via = 0; via < PAIR_STATES; via++)
            for (int to = 0; to < PAIR_STATES; to++) {
                double path = matrix[from][via] * matrix[via][to];
                square[from][to] += path;
                total += path;
            }
        for (int to = 0; to < PAIR_STATES; to++)
            square[from][to] /= total;
    }
    memcpy(matrix, square, sizeof square);
}

/* The rate at which one node of a pair changes. `node` is its bit. */
static double flip_rate(const ttmi_sis *sis, double outside, int state, int node)
{
    if (state & node)
        return sis->recovery.spontaneous;
    bool partner_infected = state != 0;
    return partner_infected ? outside + sis->infection.per_contact : outside;
}

/* exp(time * (A + fastest I)) for the pair's generator A, by a Taylor series. `fastest` is at least
 * the rate of leaving any state, so no term is negative. */
static void sum_shifted_series(const ttmi_sis *sis, const double outside[2], double fastest,
                               double time, pair_matrix sum)
{
    double first_flips[PAIR_STATES], second_flips[PAIR_STATES], stays[PAIR_STATES];
    for (int state = 0; state < PAIR_STATES; state++) {
        first_flips[state] = time * flip_rate(sis, outside[0], state, FIRST_NODE);
        second_flips[state] = time * flip_rate(sis, outside[1], state, SECOND_NODE);
        stays[state] = fmax(time * fastest - first_flips[state] - second_flips[state], 0);
    }
    for (int from = 0; from < PAIR_STATES; from++) {
        double term[PAIR_STATES] = {0}, next[PAIR_STATES];
        term[from] = 1;
        memcpy(sum[from], term, sizeof term);
        for (int k = 1; k <= SERIES_TERMS; k++) {
            for (int to = 0; to < PAIR_STATES; to++) {
                double inflow = term[to] * stays[to] +
                                term[to ^ FIRST_NODE] * first_flips[to ^ FIRST_NODE] +
                                term[to ^ SECOND_NODE] * second_flips[to ^ SECOND_NODE];
                next[to] = inflow / k;
            }
            for (int to = 0; to < PAIR_STATES; to++) {
                term[to] = next[to];
                sum[from][to] += next[to];
            }
        }
    }
}

static void pair_transitions(const ttmi_sis *sis, const double outside[2], double gap,
                             pair_matrix transitions)
{
    double fastest =
        outside[0] + outside[1] + sis->infection.per_contact + 2 * sis->recovery.spontaneous;
    double jumps = fastest * gap;
    int squarings = 1 + (jumps > 1 ? (int)ceil(log2(jumps)) : 0);
    sum_shifted_series(sis, outside, fastest, ldexp(gap, -squarings), transitions);

    /* There is at least one squaring, and its normalising undoes the shift. */
    for (int i = 0; i < squarings; i++)
        square_and_normalise(transitions);
}

/* The log-probability of a node's move when its partner counts by its exposure alone. */
static double separate_log_probability(const ttmi_sis *sis, double outside, double gap,
                                       unsigned move, unsigned partner_move)
{
    double infection = outside + sis->infection.per_contact * ttmi_exposure_from(partner_move) / 2;
    return ttmi_move_log_probability(infection, sis->recovery.spontaneous, gap, move);
}

void ttmi_link_corrections(const ttmi_sis *sis, const double outside[2], double gap,
                           double corrections[TTMI_MOVES][TTMI_MOVES])
{
    pair_matrix transitions;
    pair_transitions(sis, outside, gap, transitions);
    for (unsigned first = 0; first < TTMI_MOVES; first++)
        for (unsigned second = 0; second < TTMI_MOVES; second++) {
            unsigned from =
                ttmi_move_from(first) * FIRST_NODE + ttmi_move_from(second) * SECOND_NODE;
            unsigned to = ttmi_move_to(first) * FIRST_NODE + ttmi_move_to(second) * SECOND_NODE;
            double correction = log(transitions[from][to]);
            correction -= separate_log_probability(sis, outside[0], gap, first, second);
            correction -= separate_log_probability(sis, outside[1], gap, second, first);
            /* NaN comes from moves that are impossible both jointly and separately. */
            corrections[first][second] = isnan(correction) ? -INFINITY : correction;
        }
}
