/* The command simulate. */
#include "simulate.h"

#include "front/model.h"
#include "front/population.h"
#include "print_snapshots.h"
#include "status_line.h"

ttc_status run_simulate(const request *req)
{
    ttcme_model *model = NULL;
    ttcme_format *format = NULL;
    ttcme_data *study = NULL;
    ttcme_network *network = NULL;
    ttc_status status = load_model(req, &model);
    if (status)
        goto out;
    status = load_format(req, model, &format);
    if (status)
        goto out;
    status = load_population(req, format, &study, &network);
    if (status)
        goto out;
    set_status("simulating");
    size_t repeats = req->repeats ? (size_t)req->repeats : 1;
    status = ttcme_simulate_study(study, model, network, req->duration, req->step, repeats,
                                  req->has_test, req->missed, req->seed);
    if (status)
        goto out;
    stop_status_line();
    print_snapshots(req, study);
out:
    ttcme_network_destroy(network);
    ttcme_data_destroy(study);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}
