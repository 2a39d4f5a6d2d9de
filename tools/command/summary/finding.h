/* What a run found, in a few plain sentences. */
#ifndef TTCME_COMMAND_FINDING_H
#define TTCME_COMMAND_FINDING_H

#include "common/escape.h"
#include "front/outcome.h"

/* How one kind of output sets out a list of statements. */
typedef struct {
    escaper put_text;
    const char *opening, *closing; /* of each */
} statement_style;

/* The finding in a line, which needs no escaping. */
const char *headline(const outcome *run);

/* Says what was studied, with which model. */
void put_study(FILE *file, const statement_style *style, const outcome *run);

/* Says whether the run can be trusted, and if so what it shows of transmission, of the course of
 * an infection, of the covariates and of the links. */
void put_finding(FILE *file, const statement_style *style, const outcome *run);

#endif
