/* libttcme inside an existing simulator: arrays in, links and rates out, and no files. */
#include <math.h>
#include <stdio.h>
#include <ttcross/ttcme.h>

enum { NODES = 6, DAYS = 3000, TICKS = 100 };

/* The host's own model: a star around node 0, stepped in small ticks. */
static void simulate(double times[DAYS], int8_t states[DAYS][NODES])
{
    int8_t now[NODES] = {1};
    uint64_t random = 1;
    for (int tick = 0; tick < DAYS * TICKS; tick++)
        for (int n = 0; n < NODES; n++) {
            int sources = n ? now[0] : now[1] + now[2] + now[3] + now[4] + now[5];
            random = random * 6364136223846793005U + 1442695040888963407U;
            if ((double)(random >> 11) * 0x1p-53 < (now[n] ? 0.1 : 0.01 + 0.1 * sources) / TICKS)
                now[n] = (int8_t)!now[n];
            int day = tick / TICKS;
            times[day] = day;
            states[day][n] = now[n];
        }
}

int main(void)
{
    static double times[DAYS];
    static int8_t states[DAYS][NODES];
    simulate(times, states);

    ttcme_data *data = NULL;
    ttcme_model *model = NULL;
    ttcme_result *result = NULL;
    int failed = ttcme_data_create(NODES, &data) ||
                 ttcme_data_add_series(data, 0, DAYS, times, states[0]) ||
                 ttcme_model_create_sis(NAN, NAN, NAN, &model) || /* all rates unknown */
                 ttcme_infer(data, model, NULL, &result);
    if (failed) {
        fprintf(stderr, "%s\n", ttc_last_error());
    } else {
        const ttcme_network *network = ttcme_result_network(result);
        for (size_t i = 0; i < 2 * ttcme_network_link_count(network); i++)
            printf(i % 2 ? "%d " : "%d-", ttcme_network_links(network)[i]);
        printf("beta %.3f +- %.3f\n", ttcme_result_rate(result, TTCME_RATE_BETA),
               ttcme_result_standard_error(result, TTCME_RATE_BETA));
    }
    ttcme_result_destroy(result);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    return failed;
}
