/* The rules for guessing terms, and the choice among them. A rule walks through the terms in the
 * order in which they were found, so no list of guesses is stored. */
#include "search/term_guesses.h"

/* What is left of a rule's record after each of its guesses, and after ttci_guesses_age(). */
static const double KEPT_BY_GUESS = 63.0 / 64, KEPT_BY_AGE = 127.0 / 128;

/* A group test finds a term in about seven evaluations, so a rule has to beat that. */
static const double LEAST_RATE = 1.0 / 7;

/* The hit rate assumed before a rule's first guess. The shifts hit nearly always or hardly ever, so
 * a few misses settle the matter. */
static const double FIRST_RATE[TTCI_GUESS_RULES] = {
    [TTCI_GUESS_SUPERSET] = 1, [TTCI_GUESS_VALUE] = 1,    [TTCI_GUESS_SHIFT] = 0.5,
    [TTCI_GUESS_PAIR] = 0.7,   [TTCI_GUESS_TRIANGLE] = 1, [TTCI_GUESS_NEAR_SUPERSET] = 0.7,
    [TTCI_GUESS_BLOCK] = 0.4,
};

/* Pairs at one distance say little of those at the next: as much as this many guesses. */
static const double PAIR_MEMORY = 6;

/* What a rule makes of a source and a step. */
typedef enum { GUESSED, SKIPPED, SOURCE_ENDED } outcome;

static outcome guessed_if(bool made) { return made ? GUESSED : SKIPPED; }

/* The literal that a term of order 2 pairs with this one. False for a term of higher order. */
static bool partner(const ttci_polynomial *model, uint32_t literal, size_t place, uint32_t *other)
{
    const ttci_monomial *pair = &model->terms[model->lists[literal].terms[place]].monomial;
    *other = pair->literals[pair->literals[0] == literal];
    return pair->order == 2;
}

/* Steps through the partners of a term's first literal, and then those of its second. `side` says
 * which of the two it is. */
static outcome neighbour(const ttci_polynomial *model, const ttci_monomial *term, size_t step,
                         size_t *side, uint32_t *other)
{
    size_t place = step / 2;
    *side = step % 2;
    if (place < model->lists[term->literals[*side]].count)
        return guessed_if(partner(model, term->literals[*side], place, other));
    return place < model->lists[term->literals[1 - *side]].count ? SKIPPED : SOURCE_ENDED;
}

static outcome guess_superset(const ttci_polynomial *model, const ttci_monomial *term, size_t step,
                              size_t may_lack, ttci_monomial *guess)
{
    size_t side, lacking = 0;
    uint32_t other;
    outcome found = neighbour(model, term, step, &side, &other);
    if (found != GUESSED)
        return found;
    *guess = *term;
    if (!ttci_monomial_insert(model, guess, other))
        return SKIPPED;
    for (size_t i = 0; i < guess->order && lacking <= may_lack; i++) {
        ttci_monomial subset = ttci_monomial_without(guess, i);
        lacking += guess->literals[i] != other && !ttci_polynomial_has(model, &subset);
    }
    return guessed_if(lacking == may_lack);
}

static outcome guess_triangle(const ttci_polynomial *model, const ttci_monomial *term, size_t step,
                              ttci_monomial *guess)
{
    if (term->order != 2)
        return SOURCE_ENDED;
    size_t side;
    uint32_t other;
    outcome found = neighbour(model, term, step, &side, &other);
    if (found != GUESSED)
        return found;
    *guess = ttci_monomial_without(term, side);
    return guessed_if(ttci_monomial_insert(model, guess, other));
}

static outcome guess_value(const ttci_polynomial *model, const ttci_monomial *term, size_t step,
                           ttci_monomial *guess)
{
    for (size_t i = 0; i < term->order; i++) {
        size_t variable = model->variable[term->literals[i]];
        if (step < ttci_alternative_count(model, variable)) {
            *guess = *term;
            guess->literals[i] = ttci_alternative(model, variable, step);
            return GUESSED;
        }
        step -= ttci_alternative_count(model, variable);
    }
    return SOURCE_ENDED;
}

/* Step 0 moves the term up by `distance` variables, and step 1 moves it down. */
static outcome guess_shift(const ttci_polynomial *model, const ttci_monomial *term, size_t step,
                           size_t distance, ttci_monomial *guess)
{
    if (step > 1)
        return SOURCE_ENDED;
    *guess = *term;
    for (size_t i = 0; i < term->order; i++) {
        size_t from = model->variable[term->literals[i]];
        size_t to = step == 0 ? from + distance : from - distance;
        if (to >= model->dims || model->sizes[to] != model->sizes[from])
            return SKIPPED;
        int32_t value = ttci_literal_value(model, term->literals[i]);
        if (value == model->anchor[to])
            value = model->anchor[from];
        guess->literals[i] = ttci_literal(model, to, value);
    }
    return GUESSED;
}

/* One pair of values for each pair of variables; guess_value() follows it up. */
static outcome guess_pair(const ttci_polynomial *model, size_t distance, size_t low,
                          ttci_monomial *guess)
{
    size_t high = low + distance;
    if (high >= model->dims)
        return SOURCE_ENDED;
    if (model->sizes[low] == 1 || model->sizes[high] == 1)
        return SKIPPED;
    *guess = (ttci_monomial){.order = 2};
    guess->literals[0] = ttci_alternative(model, low, high % ttci_alternative_count(model, low));
    guess->literals[1] = ttci_alternative(model, high, low % ttci_alternative_count(model, high));
    return GUESSED;
}

static outcome apply(const ttci_polynomial *model, ttci_guess_rule rule, size_t source, size_t step,
                     ttci_monomial *guess)
{
    if (rule == TTCI_GUESS_PAIR)
        return guess_pair(model, source + 1, step, guess);
    const ttci_monomial *term = &model->terms[source].monomial;
    size_t width =
        model->variable[term->literals[term->order - 1]] - model->variable[term->literals[0]] + 1;
    switch (rule) {
    case TTCI_GUESS_SUPERSET:
        return guess_superset(model, term, step, 0, guess);
    case TTCI_GUESS_NEAR_SUPERSET:
        return guess_superset(model, term, step, 1, guess);
    case TTCI_GUESS_VALUE:
        return guess_value(model, term, step, guess);
    case TTCI_GUESS_TRIANGLE:
        return guess_triangle(model, term, step, guess);
    default:
        return guess_shift(model, term, step, rule == TTCI_GUESS_SHIFT ? 1 : width, guess);
    }
}

static size_t source_count(const ttci_polynomial *model, ttci_guess_rule rule)
{
    return rule == TTCI_GUESS_PAIR ? model->dims - 1 : model->count;
}

/* Keeps the rule's hit rate, but lets it count for no more than this many guesses. */
static void shorten(ttci_guess_record *record, double tries)
{
    if (record->tries > tries) {
        record->hits *= tries / record->tries;
        record->tries = tries;
    }
}

/* The rule's next guess that is neither a term nor an earlier guess. */
static bool advance(ttci_guesses *guesses, const ttci_polynomial *model, ttci_guess_rule rule,
                    ttci_monomial *guess)
{
    ttci_guess_record *record = &guesses->rules[rule];
    while (record->source < source_count(model, rule)) {
        outcome made = apply(model, rule, record->source, record->step++, guess);
        if (made == SOURCE_ENDED) {
            record->source++;
            record->step = 0;
            if (rule == TTCI_GUESS_PAIR)
                shorten(record, PAIR_MEMORY);
        }
        if (made != GUESSED)
            continue;
        size_t known = guesses->made.count, size = guess->order * sizeof *guess->literals;
        if (ttci_hash_table_add(&guesses->made, guess->literals, size) == TTCI_NO_KEY) {
            guesses->failed = true;
            return false;
        }
        if (guesses->made.count > known && !ttci_polynomial_has(model, guess))
            return true;
    }
    return false;
}

bool ttci_guesses_next(ttci_guesses *guesses, const ttci_polynomial *model, ttci_monomial *guess,
                       ttci_guess_rule *rule)
{
    while (!guesses->failed) {
        ttci_guess_record *best = NULL;
        double best_rate = LEAST_RATE;
        for (int r = 0; r < TTCI_GUESS_RULES; r++) {
            ttci_guess_record *record = &guesses->rules[r];
            double rate = (record->hits + FIRST_RATE[r]) / (record->tries + 1);
            if (rate > best_rate && record->source < source_count(model, (ttci_guess_rule)r)) {
                best = record;
                best_rate = rate;
                *rule = (ttci_guess_rule)r;
            }
        }
        if (!best)
            return false;
        if (advance(guesses, model, *rule, guess)) {
            /* A guess counts as a miss until it is known to be a hit. */
            best->hits *= KEPT_BY_GUESS;
            best->tries = best->tries * KEPT_BY_GUESS + 1;
            return true;
        }
    }
    return false;
}

void ttci_guesses_record_hit(ttci_guesses *guesses, ttci_guess_rule rule)
{
    guesses->rules[rule].hits++;
}

void ttci_guesses_age(ttci_guesses *guesses)
{
    for (int r = 0; r < TTCI_GUESS_RULES; r++) {
        guesses->rules[r].hits *= KEPT_BY_AGE;
        guesses->rules[r].tries *= KEPT_BY_AGE;
    }
}

void ttci_guesses_free(ttci_guesses *guesses) { ttci_hash_table_free(&guesses->made); }
