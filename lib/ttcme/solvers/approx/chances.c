/* The two-state chain in closed form, and the four-state chain by uniformisation and squaring. */
#include "solvers/approx/chances.h"

#include <math.h>
#include <string.h>

enum { TERMS = 12 };

double ttmi_node_log(double infection, double gamma, double gap, int from, int to)
{
    double rate = infection + gamma, away = from ? gamma : infection,
           back = from ? infection : gamma;
    if (rate == 0)
        return from == to ? 0 : -INFINITY;
    if (from != to)
        return log(away / rate * -expm1(-rate * gap));
    return back == 0 ? -rate * gap : log((back + away * exp(-rate * gap)) / rate);
}

/* Rows are distributions, and are kept so. */
static void square(double p[4][4])
{
    double product[4][4] = {{0}};
    for (int i = 0; i < 4; i++) {
        double total = 0;
        for (int k = 0; k < 16; k++) {
            product[i][k % 4] += p[i][k / 4] * p[k / 4][k % 4];
            total += p[i][k / 4] * p[k / 4][k % 4];
        }
        for (int j = 0; j < 4; j++)
            product[i][j] /= total;
    }
    memcpy(p, product, sizeof product);
}

/* p[from][to], with the first node as the high bit. */
static void pair_propagator(const ttcme_model *m, const double outside[2], double gap,
                            double p[4][4])
{
    double flips[4][2], fastest = outside[0] + outside[1] + m->beta + 2 * m->gamma;
    int squarings = 1 + (int)fmax(0, ceil(log2(fastest * gap + 1e-300)));
    double h = ldexp(gap, -squarings);
    for (int s = 0; s < 4; s++)
        for (int n = 0; n < 2; n++)
            flips[s][n] = h * (s & 2 >> n ? m->gamma : outside[n] + (s ? m->beta : 0));
    for (int from = 0; from < 4; from++) {
        double term[4] = {0}, next[4];
        term[from] = 1;
        memcpy(p[from], term, sizeof term);
        for (int k = 1; k <= TERMS; k++) {
            for (int s = 0; s < 4; s++)
                next[s] = (term[s] * fmax(h * fastest - flips[s][0] - flips[s][1], 0) +
                           term[s ^ 2] * flips[s ^ 2][0] + term[s ^ 1] * flips[s ^ 1][1]) /
                          k;
            for (int s = 0; s < 4; s++)
                p[from][s] += term[s] = next[s];
        }
    }
    for (int i = 0; i < squarings; i++)
        square(p); /* which also supplies the factor exp(-h * fastest) */
}

void ttmi_link_corrections(const ttcme_model *model, const double outside[2], double gap,
                           double corrections[16])
{
    double p[4][4];
    pair_propagator(model, outside, gap, p);
    for (int both = 0; both < 16; both++) {
        const int moves[2] = {both / 4, both % 4};
        double value = log(p[moves[0] / 2 * 2 + moves[1] / 2][moves[0] % 2 * 2 + moves[1] % 2]);
        for (int n = 0; n < 2; n++) {
            int exposure = moves[1 - n] / 2 + moves[1 - n] % 2;
            value -= ttmi_node_log(outside[n] + model->beta * exposure / 2, model->gamma, gap,
                                   moves[n] / 2, moves[n] % 2);
        }
        corrections[both] = isnan(value) ? -INFINITY : value;
    }
}
