/* The commands that read snapshots: loglik, fit, infer and sample. */
#include "analyse.h"

#include "base/platform/cores.h"
#include "base/platform/terminal.h"
#include "escape.h"
#include "export.h"
#include "export_posterior.h"
#include "files.h"
#include "inputs.h"
#include "model.h"
#include "options.h"
#include "outcome.h"
#include "print_json.h"
#include "print_text.h"
#include "progress.h"
#include "report.h"

#include <string.h>

/* More than this would mostly wait for each other. */
enum { MOST_DEFAULT_THREADS = 64 };

/* Fills in the run's model, format, data and truth. */
static ttc_status read_inputs(outcome *run)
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
        print_network_notes(run->truth);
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

/* Fills in the run's result and progress. */
static ttc_status compute(outcome *run)
{
    const request *req = run->request;
    ttcme_options *options = NULL;
    ttcme_network *network = NULL;

    ttc_status status = ttcme_options_create(&options);
    if (status)
        goto out;
    status = set_options(options, req, run->format, run->data);
    if (status)
        goto out;
    status = ttcme_options_set_progress(options, update_progress, &run->progress);
    if (status)
        goto out;
    if (req->network) {
        status = load_network(req->network, req, run->format, run->data, &network);
        if (status)
            goto out;
    }

    /* A single likelihood has no best result so far, so there Ctrl-C just ends the program. */
    if (req->command != LOGLIK)
        ttci_catch_interrupt();
    begin_progress(&run->progress, req->command == SAMPLE);
    size_t threads = req->threads ? (size_t)req->threads : default_threads();
    status = call_library(run, network, options, threads);

    /* A system may allow more cores than threads, and the user asked for none. */
    if (status == TTC_ERROR_SYSTEM && !req->threads && threads > 1) {
        ttcme_result_destroy(run->result);
        run->result = NULL;
        status = call_library(run, network, options, 1);
    }
    end_progress(&run->progress, run->result);
out:
    ttcme_network_destroy(network);
    ttcme_options_destroy(options);
    return status;
}

static void print_note(const char *note)
{
    fputs("ttcme: note: ", stderr);
    put_plain(stderr, note);
    fputc('\n', stderr);
}

static bool is_note_of_data(const ttcme_data *data, const char *note)
{
    for (size_t i = 0; i < ttcme_data_note_count(data); i++)
        if (strcmp(ttcme_data_note(data, i), note) == 0)
            return true;
    return false;
}

/* The notes on the file were printed before the computation, which may be long or fail. */
static void print_notes(const outcome *run)
{
    for (size_t i = 0; i < ttcme_result_note_count(run->result); i++)
        if (!is_note_of_data(run->data, ttcme_result_note(run->result, i)))
            print_note(ttcme_result_note(run->result, i));
}

/* Every output is tried, so that a failure to write one does not lose the others. The last failure
 * is returned, because its message is the one that ttc_last_error() holds. */
static ttc_status show_result(const outcome *run)
{
    const request *req = run->request;
    const struct {
        const char *path;
        file_writer write_contents;
    } files[] = {
        {req->output, req->output ? network_writer(req->output) : NULL},
        {req->report, write_report},
        {req->draws, write_draws},
        {req->infected_chances, write_infected_chances},
    };
    ttc_status last_failure = TTC_OK;
    print_notes(run);
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (!files[i].path)
            continue;
        ttc_status status = write_file(files[i].path, files[i].write_contents, run);
        if (status)
            last_failure = status;
    }
    if (req->json) {
        ttc_status status = print_json(run);
        if (status)
            return status;
    } else {
        print_text(run);
    }
    return last_failure;
}

ttc_status run_analysis(const request *req)
{
    ttc_status status = check_destinations(req);
    if (status)
        return status;

    outcome run = {.request = req};
    status = read_inputs(&run);
    if (status)
        goto out;
    for (size_t i = 0; i < ttcme_data_note_count(run.data); i++)
        print_note(ttcme_data_note(run.data, i));
    status = compute(&run);
    if (run.result) {
        ttc_status show_status = show_result(&run);
        if (show_status)
            status = show_status;
    }
out:
    free_outcome(&run);
    return status;
}
