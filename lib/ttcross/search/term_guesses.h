/* Guesses at the missing terms of a polynomial from those that it has. A guess takes one evaluation
 * to test. Each rule for guessing has a hit rate, and is used only while that makes it pay. */
#ifndef TTCI_TERM_GUESSES_H
#define TTCI_TERM_GUESSES_H

#include "search/polynomial.h"

typedef enum {
    TTCI_GUESS_SUPERSET,      /* one literal more, if all the subsets one smaller are terms */
    TTCI_GUESS_VALUE,         /* another value of one of a term's variables */
    TTCI_GUESS_SHIFT,         /* a term moved by one variable */
    TTCI_GUESS_PAIR,          /* every pair, from the nearest variables to the farthest */
    TTCI_GUESS_TRIANGLE,      /* two literals that are each paired with a third */
    TTCI_GUESS_NEAR_SUPERSET, /* one literal more, if all those subsets but one are terms */
    TTCI_GUESS_BLOCK,         /* a term moved by its own width */
    TTCI_GUESS_RULES
} ttci_guess_rule;

typedef struct {
    size_t source, step; /* the next guess: the term that it comes from, and its number there */
    double hits, tries;  /* older ones count for less */
} ttci_guess_record;

/* Start from {0}. */
typedef struct {
    ttci_guess_record rules[TTCI_GUESS_RULES];
    ttci_hash_table made; /* the monomials that have been guessed */
    bool failed;          /* memory ran out */
} ttci_guesses;

/* A new guess by the rule with the best hit rate. False if no rule that pays has one. */
bool ttci_guesses_next(ttci_guesses *guesses, const ttci_polynomial *model, ttci_monomial *guess,
                       ttci_guess_rule *rule);

void ttci_guesses_record_hit(ttci_guesses *guesses, ttci_guess_rule rule);

/* Forgets a little of every record, so that a rule that was unlucky is tried again in time. */
void ttci_guesses_age(ttci_guesses *guesses);

void ttci_guesses_free(ttci_guesses *guesses);

#endif
