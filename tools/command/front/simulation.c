/* Simulating the study that a request describes. */
#include "front/simulation.h"

#include "front/model.h"
#include "front/population.h"

ttc_status simulate_study(const request *req, ttcme_data **study)
{
    ttcme_model *model = NULL;
    ttcme_format *format = NULL;
    ttcme_network *network = NULL;
    ttc_status status = load_model(req, &model);
    if (status)
        goto out;
    status = load_format(req, model, &format);
    if (status)
        goto out;
    status = load_population(req, format, study, &network);
    if (status)
        goto out;
    size_t repeats = req->repeats ? (size_t)req->repeats : 1;
    status = ttcme_simulate_study(*study, model, network, req->duration, req->step, repeats,
                                  req->has_test, req->missed, req->seed);
out:
    ttcme_network_destroy(network);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}
