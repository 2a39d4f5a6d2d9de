/* Grading a link by its probability, alike in words and in figures. */
#include "summary/grade.h"

const char *const grade_names[GRADE_COUNT] = {"0.05 to 0.25", "0.25 to 0.75", "0.75 to 0.95",
                                              "Probability over 0.95"};

link_grade grade_of(float probability)
{
    static const float floors[GRADE_COUNT] = {0, 0.25F, 0.75F, 0.95F};
    int grade = ALMOST_SURE;
    while (grade > UNLIKELY && probability <= floors[grade])
        grade--;
    return (link_grade)grade;
}
