/* An analysis owns the handles of libttcme that one call of an epidemic function makes. R holds it
 * by an external pointer, and closes it on exit, so an error or an interrupt leaks nothing. */
#ifndef TTCROSS_R_ANALYSIS_H
#define TTCROSS_R_ANALYSIS_H

#include <Rinternals.h>
#include <ttcross/ttcme.h>

/* The options are there from the start. The others are NULL until they are made. */
typedef struct {
    ttcme_options *options;
    ttcme_model *model;
    ttcme_format *format;
    ttcme_data *data;
    ttcme_network *network;
    ttcme_result *result;
} analysis;

SEXP analysis_open(void);
SEXP analysis_close(SEXP pointer);

/* Raises an error if the analysis is closed. */
analysis *analysis_of(SEXP pointer);

/* Element i of a character vector, in UTF-8; NULL if the vector is. */
const char *text_at(SEXP texts, R_xlen_t i);

/* One string as a file's name, in the system's encoding; NULL for NULL. */
const char *path_of(SEXP path);

/* An element for a character vector, from the library's UTF-8. */
SEXP utf8_element(const char *text);

/* Makes element i of `list` a new vector, which the list then protects. */
SEXP new_element(SEXP list, R_xlen_t i, SEXPTYPE type, size_t length);

#endif
