/* The commands that read snapshots: loglik, fit, infer and sample. */
#include "analyse.h"

#include "front/analysis.h"
#include "output/files.h"
#include "print_json.h"
#include "print_text.h"
#include "progress.h"

#include <string.h>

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
            pass_note(run->request, ttcme_result_note(run->result, i));
}

/* The result is printed even if a file cannot be written. */
static ttc_status show_result(const outcome *run)
{
    print_notes(run);
    ttc_status file_status = write_files(run);
    if (run->request->json) {
        ttc_status status = print_json(run);
        if (status)
            return status;
    } else {
        print_text(run);
    }
    return file_status;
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
        pass_note(req, ttcme_data_note(run.data, i));
    progress_display display = {.command = req->command};
    observer watcher = {.begin = begin_progress, .update = update_progress, .user = &display};
    status = compute_result(&run, &watcher);
    end_progress(&display);
    if (run.result) {
        ttc_status show_status = show_result(&run);
        if (show_status)
            status = show_status;
    }
out:
    free_outcome(&run);
    return status;
}
