/* What the moves can ask of their context. */
#include "search/move.h"

bool ttci_is_new(ttci_context *context, const int32_t *point)
{
    return ttci_point_table_find(context->cache, point) == TTCI_NO_ENTRY &&
           !ttci_pending_has(context->pending, point);
}
