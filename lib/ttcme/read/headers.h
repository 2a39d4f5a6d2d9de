/* What the name of a column says of its role. */
#ifndef TTMI_READ_HEADERS_H
#define TTMI_READ_HEADERS_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* How well a header matches a role, from not at all to the surest kind of match. */
typedef enum {
    TTMI_NO_MATCH,
    TTMI_KEYWORD_MATCH, /* "id", or one word of "lab_id" */
    TTMI_SYNONYM_MATCH, /* "animal" */
    TTMI_STANDARD_MATCH /* "node" */
} ttmi_match;

/* What the command's flag and the messages call a role. */
const char *ttmi_role_name(ttcme_column role);

ttmi_match ttmi_match_header(const char *header, ttcme_column role);

/* Whether a header matches a role by only a part of it, as "lab_id" does and "id" does not. */
bool ttmi_is_partial_match(const char *header, ttcme_column role);

/* Whether a header matches a role, or has a word that goes with it, such as "pcr". A hint never
 * gives a column the role, but it can make the column a rival for it. */
bool ttmi_hints_at_role(const char *header, ttcme_column role);

/* Whether a header has a word such as "sex" or "treated", which is unlikely in a node's name. */
bool ttmi_hints_at_covariate(const char *header);

/* Whether a header speaks of a test or an infection, as "pcr_result" does and "hiv_status" not. */
bool ttmi_hints_at_test(const char *header);

#endif
