/* Checking and writing the files that flags such as --output name. */
#include "output/files.h"

#include "base/platform/file_error.h"
#include "base/platform/file_path.h"
#include "base/platform/file_replace.h"
#include "common/failure.h"
#include "front/inputs.h"
#include "front/options.h"
#include "output/export.h"
#include "output/export_posterior.h"
#include "report/report.h"

#include <errno.h>
#include <string.h>

static ttc_status cannot_write(const char *path, int error)
{
    char room[TTCI_FILE_ERROR_SIZE];
    return failure(TTC_ERROR_IO, "cannot write %s: %s", path, ttci_file_error_text(error, room));
}

/* These three return the path of the file that an argument names, or NULL if it names none. */
static const char *input_path(const char *argument)
{
    return argument && strcmp(argument, "-") != 0 ? argument : NULL;
}

static const char *links_path(const char *argument)
{
    named_shape shape;
    return argument && !parse_shape(argument, &shape) ? input_path(argument) : NULL;
}

static const char *start_path(const char *argument)
{
    ttcme_start start;
    return argument && !parse_start(argument, &start) ? links_path(argument) : NULL;
}

/* Checks one file that will be written. Any of the run's `others` may be NULL. */
static ttc_status check_destination(const char *path, const char *const *others, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (others[i] && ttci_path_same_file(path, others[i]))
            return failure(TTC_ERROR_ARGUMENT,
                           "writing %s would overwrite another of this run's "
                           "files; choose another name",
                           path);
    int error = ttci_file_check_replace(path);
    if (error)
        return cannot_write(path, error);
    return TTC_OK;
}

ttc_status check_destinations(const request *req)
{
    /* The destinations come first, and each is compared with all the paths after it. */
    const char *const paths[] = {
        req->output,
        req->report,
        req->draws,
        req->infected_chances,
        req->journal,
        input_path(req->snapshots),
        input_path(req->nodes),
        input_path(req->priors),
        links_path(req->network),
        links_path(req->truth),
        links_path(req->absent),
        links_path(req->present),
        start_path(req->start),
    };
    enum { DESTINATION_COUNT = 4, PATH_COUNT = sizeof paths / sizeof *paths };
    for (size_t i = 0; i < DESTINATION_COUNT; i++) {
        if (!paths[i])
            continue;
        ttc_status status = check_destination(paths[i], paths + i + 1, PATH_COUNT - i - 1);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Writes a file's contents. It returns false if memory ran out, and leaves errors of the stream to
 * its caller. */
typedef bool (*file_writer)(FILE *file, const outcome *run);

typedef struct {
    file_writer write_contents;
    const outcome *run;
} document;

static int write_document(FILE *stream, const void *contents)
{
    const document *what = contents;
    return what->write_contents(stream, what->run) ? 0 : ENOMEM;
}

/* Replaces the file whole, or leaves it as it was. */
static ttc_status write_file(const char *path, file_writer write_contents, const outcome *run)
{
    document what = {.write_contents = write_contents, .run = run};
    int error = ttci_file_replace(path, write_document, &what);
    if (error)
        return cannot_write(path, error);
    return TTC_OK;
}

ttc_status write_files(const outcome *run)
{
    const request *req = run->request;
    const struct {
        const char *path;
        file_writer write_contents;
    } files[] = {
        {req->output, write_network},
        {req->report, write_report},
        {req->draws, write_draws},
        {req->infected_chances, write_infected_chances},
    };
    ttc_status last_failure = TTC_OK;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (!files[i].path)
            continue;
        ttc_status status = write_file(files[i].path, files[i].write_contents, run);
        if (status)
            last_failure = status;
    }
    return last_failure;
}
