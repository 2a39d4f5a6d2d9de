/* Grading a link by its probability, alike in words and in figures. */
#ifndef TTCME_COMMAND_GRADE_H
#define TTCME_COMMAND_GRADE_H

/* The grades of a link's probability, from the lowest. Without probabilities, a link of the result
 * is ALMOST_SURE. Only a link of the result or of the truth is shown with one below UNLIKELY's. */
typedef enum { UNLIKELY, POSSIBLE, PROBABLE, ALMOST_SURE, GRADE_COUNT } link_grade;

extern const char *const grade_names[GRADE_COUNT];

link_grade grade_of(float probability);

#endif
