/* Prints the seconds of a search with a slow objective, on threads or, under mpiexec, on ranks.
 *
 *     scaling compute|sleep THREADS BATCH_SIZE BUDGET
 */
#include "measure.h"
#include "problems.h"

#include <time.h>
#ifdef WITH_MPI
#include <ttcross/mpi.h>
#endif

enum { DIMS = 50 };

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double computing(const int32_t *index, size_t dims, void *instance)
{
    (void)dims;
    double end = processor_seconds() + 1e-3, value;
    do {
        value = problem_value(instance, index);
    } while (processor_seconds() < end);
    return value;
}

static double sleeping(const int32_t *index, size_t dims, void *instance)
{
    (void)dims;
    nanosleep(&(struct timespec){0, 10000000}, NULL);
    return problem_value(instance, index);
}

static void time_search(const ttc_problem *p, char **argv)
{
    ttc_options *o;
    ttc_result *r;
    must(ttc_options_create(&o));
    must(ttc_options_set_threads(o, strtoul(argv[2], NULL, 10)));
    must(ttc_options_set_batch_size(o, strtoul(argv[3], NULL, 10)));
    must(ttc_options_set_max_evaluations(o, strtoul(argv[4], NULL, 10)));
    double begun = ttci_now();
    must(ttc_maximize(p, o, &r));
    printf("%g\n", ttci_now() - begun);
    ttc_result_destroy(r);
    ttc_options_destroy(o);
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: scaling compute|sleep THREADS BATCH_SIZE BUDGET\n", stderr);
        return 2;
    }
    int32_t sizes[DIMS];
    for (size_t k = 0; k < DIMS; k++)
        sizes[k] = 2;
    problem *instance = problem_new("max-cut", 1);
    ttc_problem *local;
    must(ttc_problem_create(DIMS, sizes, strcmp(argv[1], "sleep") ? computing : sleeping, instance,
                            &local));
#ifdef WITH_MPI
    ttc_problem *shared;
    MPI_Init(NULL, NULL);
    must(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared));
    if (shared)
        time_search(shared, argv);
    ttc_problem_destroy(shared);
    MPI_Finalize();
#else
    time_search(local, argv);
#endif
    ttc_problem_destroy(local);
    problem_free(instance);
    return 0;
}
