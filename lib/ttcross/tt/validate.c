/* Checks on trains that come from a user, a file or an objective. */
#include "tt/validate.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

ttc_status ttci_tt_check_finite(const ttc_tt *tt, size_t k)
{
    for (size_t i = 0; i < ttci_core_count(tt, k); i++)
        if (!isfinite(tt->cores[k][i]))
            return ttci_fail(TTC_ERROR_NUMERIC, "entry %zu of core %zu is not finite", i, k);
    return TTC_OK;
}

ttc_status ttci_tt_check_pair(const ttc_tt *a, const ttc_tt *b)
{
    if (!a)
        return ttci_null("a");
    if (!b)
        return ttci_null("b");
    if (a->dims != b->dims || memcmp(a->sizes, b->sizes, a->dims * sizeof *a->sizes) != 0)
        return ttci_invalid("the trains 'a' and 'b' have different sizes");
    return TTC_OK;
}
