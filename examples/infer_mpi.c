/* Infers a network, with the likelihoods spread over MPI ranks: mpiexec -n 4 infer_mpi SNAPSHOTS */
#include <stdio.h>
#include <ttcross/mpi.h>
#include <ttcross/ttcme.h>

static ttc_status search(const ttc_problem *problem, const ttcme_data *data)
{
    ttc_options *options = NULL;
    ttc_result *result = NULL;
    ttcme_network *network = NULL;
    ttc_status status = ttc_options_create(&options);
    status = status ? status : ttc_options_set_batch_size(options, 16);
    status = status ? status : ttc_options_set_max_evaluations(options, 1000);
    status = status ? status : ttc_maximize(problem, options, &result);
    if (!status)
        status = ttcme_network_create_from_index(data, ttc_result_index(result),
                                                 ttc_problem_dims(problem), &network);
    const int32_t *ends = ttcme_network_links(network);
    for (size_t i = 0; i < 2 * ttcme_network_link_count(network); i++)
        printf(i % 2 ? "%s\n" : "%s-", ttcme_data_node_name(data, (size_t)ends[i]));
    ttcme_network_destroy(network);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    return status;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    ttcme_data *data = NULL;
    ttcme_model *model = NULL;
    ttc_problem *local = NULL, *shared = NULL;
    if (ttcme_data_read(argv[1], NULL, &data) || ttcme_model_create_sis(1, 0.5, 0.01, &model) ||
        ttcme_problem_create(data, model, NULL, &local))
        fprintf(stderr, "%s\n", ttc_last_error());
    ttc_status status =
        ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared); /* others work in here */
    if (shared)
        status = search(shared, data);
    if (status)
        fprintf(stderr, "%s\n", ttc_last_error());
    ttc_problem_destroy(shared);
    ttc_problem_destroy(local);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    MPI_Finalize();
    return status != TTC_OK;
}
