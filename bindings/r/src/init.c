/* Registers the routines that the package's R code calls, each as C_ and its name. */
#include "analysis.h"
#include "analysis_inputs.h"
#include "analysis_outputs.h"
#include "analysis_run.h"
#include "search.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <Rinternals.h>

/* The cast by way of void (*)(void) tells the compiler that the change of type is meant. */
#define ROUTINE(name, arguments)                                                                   \
    {                                                                                              \
        (#name), (DL_FUNC)(void (*)(void))(name), arguments                                        \
    }

static const R_CallMethodDef routines[] = {
    ROUTINE(run_search, 1),
    ROUTINE(analysis_open, 0),
    ROUTINE(analysis_close, 1),
    ROUTINE(model_create, 2),
    ROUTINE(model_set_rate, 3),
    ROUTINE(model_set_test, 3),
    ROUTINE(model_set_first, 3),
    ROUTINE(model_add_covariate, 3),
    ROUTINE(model_set_effect, 3),
    ROUTINE(format_create, 2),
    ROUTINE(format_add_text, 3),
    ROUTINE(data_read, 2),
    ROUTINE(data_read_members, 2),
    ROUTINE(data_read_network_nodes, 2),
    ROUTINE(data_create, 2),
    ROUTINE(data_repeat_group, 2),
    ROUTINE(data_read_covariates, 2),
    ROUTINE(network_read, 2),
    ROUTINE(network_create_shape, 2),
    ROUTINE(options_set, 2),
    ROUTINE(options_read_priors, 2),
    ROUTINE(options_set_link_priors, 2),
    ROUTINE(options_set_start_network, 1),
    ROUTINE(options_set_parameter_prior, 4),
    ROUTINE(analysis_compute, 3),
    ROUTINE(analysis_simulate, 2),
    ROUTINE(describe_data, 1),
    ROUTINE(describe_snapshots, 1),
    ROUTINE(describe_network, 1),
    ROUTINE(describe_result, 1),
    ROUTINE(describe_probabilities, 2),
    {NULL, NULL, 0},
};

attribute_visible void R_init_ttcross(DllInfo *library);

void R_init_ttcross(DllInfo *library)
{
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}
