/* Infers a network, with the likelihoods spread over MPI ranks: mpiexec -n 4 infer_mpi SNAPSHOTS */
#include <stdio.h>
#include <ttcross/mpi.h>
#include <ttcross/ttcme.h>

/* The ranks share each batch, so it should have at least as many points as there are ranks. */
enum { BATCH_SIZE = 16, MAX_EVALUATIONS = 1000 };

/* Reads the data, and makes their log-likelihood a problem with a variable for each pair. */
static ttc_status load_problem(const char *path, ttcme_data **data, ttc_problem **problem)
{
    ttc_status status = ttcme_data_read(path, NULL, data);
    if (status)
        return status;
    ttcme_model *model = NULL;
    status = ttcme_model_create_sis(1, 0.5, 0.01, &model);
    if (status)
        return status;
    status = ttcme_problem_create(*data, model, NULL, problem);
    ttcme_model_destroy(model);
    return status;
}

static void print_links(const ttcme_network *network, const ttcme_data *data)
{
    const int32_t *ends = ttcme_network_links(network);
    for (size_t i = 0; i < ttcme_network_link_count(network); i++)
        printf("%s-%s\n", ttcme_data_node_name(data, (size_t)ends[2 * i]),
               ttcme_data_node_name(data, (size_t)ends[2 * i + 1]));
}

static ttc_status search(const ttc_problem *problem, const ttcme_data *data)
{
    ttc_options *options = NULL;
    ttc_result *result = NULL;
    ttcme_network *network = NULL;
    ttc_status status = ttc_options_create(&options);
    if (status)
        goto out;
    status = ttc_options_set_batch_size(options, BATCH_SIZE);
    if (status)
        goto out;
    status = ttc_options_set_max_evaluations(options, MAX_EVALUATIONS);
    if (status)
        goto out;
    status = ttc_maximize(problem, options, &result);
    if (status)
        goto out;
    status = ttcme_network_create_from_index(data, ttc_result_index(result),
                                             ttc_problem_dims(problem), &network);
    if (status)
        goto out;
    print_links(network, data);
out:
    ttcme_network_destroy(network);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    return status;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    ttcme_data *data = NULL;
    ttc_problem *local = NULL, *shared = NULL;

    /* A rank that fails here goes on with no problem, so that the next call fails on every rank. */
    if (load_problem(argv[1], &data, &local))
        fprintf(stderr, "%s\n", ttc_last_error());

    /* Only rank 0 gets a shared problem. The others evaluate in this call until it is destroyed. */
    ttc_status status = ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared);
    if (shared)
        status = search(shared, data);
    if (status)
        fprintf(stderr, "%s\n", ttc_last_error());

    ttc_problem_destroy(shared);
    ttc_problem_destroy(local);
    ttcme_data_destroy(data);
    MPI_Finalize();
    return status != TTC_OK;
}
