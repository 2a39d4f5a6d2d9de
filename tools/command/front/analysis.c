/* Reading the inputs of loglik, fit, infer or sample, and calling the library. */
#include "front/analysis.h"

#include "base/platform/clock.h"
#include "base/platform/cores.h"
#include "front/inputs.h"
#include "front/model.h"
#include "front/options.h"

/* More than this would mostly wait for each other. */
enum { MOST_DEFAULT_THREADS = 64 };

ttc_status read_inputs(outcome *run)
{
    const request *req = run->request;
    ttc_status status = load_model(req, &run->model);
    if (status)
        return status;
    status = load_format(req, run->model, &run->format);
    if (status)
        return status;
    status = ttcme_data_read(req->snapshots, run->format, &run->data);
    if (status)
        return status;
    if (req->nodes) {
        status = ttcme_data_read_covariates(req->nodes, run->format, run->data);
        if (status)
            return status;
    }
    if (req->truth) {
        status = load_network(req->truth, req, run->format, run->data, &run->truth);
        pass_network_notes(req, run->truth);
    }
    return status;
}

static size_t default_threads(void)
{
    size_t cores = ttci_allowed_cores();
    return cores < MOST_DEFAULT_THREADS ? cores : MOST_DEFAULT_THREADS;
}

static ttc_status call_library(outcome *run, const ttcme_network *network, ttcme_options *options,
                               size_t threads)
{
    ttc_status status = ttcme_options_set_threads(options, threads);
    if (status)
        return status;
    if (run->request->command == LOGLIK)
        return ttcme_loglik(run->data, run->model, network, options, &run->result);
    if (run->request->command == FIT)
        return ttcme_fit(run->data, run->model, network, options, &run->result);
    if (run->request->command == SAMPLE)
        return ttcme_sample(run->data, run->model, network, options, &run->result);
    return ttcme_infer(run->data, run->model, options, &run->result);
}

typedef struct {
    progress_log *log;
    const observer *watcher;
} followers;

static int follow(const ttcme_result *so_far, void *user)
{
    const followers *all = user;
    add_to_history(all->log, so_far);
    return all->watcher->update(so_far, all->watcher->user);
}

ttc_status compute_result(outcome *run, const observer *watcher)
{
    followers all = {.log = &run->progress, .watcher = watcher};
    const request *req = run->request;
    ttcme_options *options = NULL;
    ttcme_network *network = NULL;

    ttc_status status = ttcme_options_create(&options);
    if (status)
        goto out;
    status = set_options(options, req, run->format, run->data);
    if (status)
        goto out;
    status = ttcme_options_set_progress(options, follow, &all);
    if (status)
        goto out;
    if (req->network) {
        status = load_network(req->network, req, run->format, run->data, &network);
        if (status)
            goto out;
    }

    if (watcher->begin)
        watcher->begin(watcher->user);
    double start_time = ttci_now();
    size_t threads = req->threads ? (size_t)req->threads : default_threads();
    status = call_library(run, network, options, threads);

    /* A system may allow more cores than threads, and the user asked for none. */
    if (status == TTC_ERROR_SYSTEM && !req->threads && threads > 1) {
        ttcme_result_destroy(run->result);
        run->result = NULL;
        status = call_library(run, network, options, 1);
    }
    run->progress.seconds = ttci_now() - start_time;
    add_to_history(&run->progress, run->result);
out:
    ttcme_network_destroy(network);
    ttcme_options_destroy(options);
    return status;
}
