/* The inside of a format: what the user has said about a file. All zeros says nothing. */
#ifndef TTMI_FORMAT_H
#define TTMI_FORMAT_H

#include "base/memory.h"
#include "model/model.h"

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* A column's role is a ttcme_column. Codes can be given for the ttcme_state values from TTCME_AWAY
 * to TTCME_RECOVERED. */
enum { TTMI_ROLES = TTCME_COLUMN_SERIES + 1, TTMI_CODED_STATES = TTCME_RECOVERED - TTCME_AWAY + 1 };

/* What the readers need of a model. */
typedef struct {
    ttcme_compartments compartments;
    ttcme_first first;
    bool tests_err; /* the sensitivity or the specificity is not known to be 1 */
    const char *covariates[TTMI_MAX_EFFECTS]; /* [covariate_count]: their distinct names */
    size_t covariate_count;
    ttci_pool pool; /* owns the names */
} ttmi_format_model;

/* A text that is read in place of the file with its name. */
typedef struct {
    ttci_pool pool; /* owns the name and the bytes */
    const char *name;
    const uint8_t *bytes; /* [size] */
    size_t size;
} ttmi_given_text;

struct ttcme_format {
    /* For each role, the name or the number of its column, or NULL if that is to be guessed. */
    char *columns[TTMI_ROLES];

    /* For each state from TTCME_AWAY up, its codes separated by commas, or NULL for the usual
     * ones. */
    char *codes[TTMI_CODED_STATES];

    ttcme_layout layout;
    char *ignored; /* the names or numbers of columns to leave out, separated by commas, or NULL */
    ttcme_date_order date_order;
    ttmi_format_model model;

    char *weights; /* the column of the links' weights, or NULL if they have none */
    bool directed;

    ttmi_given_text *texts; /* [text_count] */
    size_t text_count, text_capacity;
};

/* The format itself, or for NULL one that says nothing. */
const ttcme_format *ttmi_format_or_default(const ttcme_format *format);

/* The text with this name, or NULL. The format may be NULL. */
ttmi_given_text *ttmi_find_text(const ttcme_format *format, const char *name);

/* The codes that the user gave for a state, or NULL. */
static inline const char *ttmi_given_codes(const ttcme_format *format, int state)
{
    return format->codes[state - TTCME_AWAY];
}

/* Whether snapshots are read for SIS, with no covariates and no one away. */
static inline bool ttmi_is_plain_format(const ttcme_format *format)
{
    return format->model.compartments == TTCME_SIS && format->model.covariate_count == 0 &&
           !ttmi_given_codes(format, TTCME_AWAY);
}

#endif
