#include "arguments.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool rc_refuse(rc_error_detail *detail, const char *argument, int64_t entry, const char *format, ...) {
    if (!detail)
        return false;
    detail->argument = argument;
    detail->entry = entry;
    size_t room = sizeof detail->message;
    int used = entry == RC_WHOLE_ARGUMENT
                   ? snprintf(detail->message, room, "%s ", argument)
                   : snprintf(detail->message, room, "%s[%lld] ", argument, (long long)entry);
    va_list values;
    va_start(values, format);
    vsnprintf(detail->message + used, room - (size_t)used, format, values);
    va_end(values);
    return false;
}

bool rc_check_given(rc_error_detail *detail, const char *argument, const void *pointer) {
    return pointer || rc_refuse(detail, argument, RC_WHOLE_ARGUMENT, "is null");
}

static bool check_integer(rc_error_detail *detail, const char *argument, int64_t entry, long long value,
                          long long lowest, long long highest) {
    if (value < lowest)
        return rc_refuse(detail, argument, entry, "is %lld, but must be at least %lld", value, lowest);
    return value <= highest ||
           rc_refuse(detail, argument, entry, "is %lld, but must be at most %lld", value, highest);
}

bool rc_check_integer(rc_error_detail *detail, const char *argument, int64_t value, int64_t lowest,
                      int64_t highest) {
    return check_integer(detail, argument, RC_WHOLE_ARGUMENT, value, lowest, highest);
}

bool rc_check_count(rc_error_detail *detail, const char *argument, int64_t count) {
    return rc_check_integer(detail, argument, count, 0, INT64_MAX / 2); /* pairs double it */
}

static inline bool is_allowed(double value, rc_allowed allowed) {
    return (value >= allowed.lowest && value <= allowed.highest) ||
           (allowed.or_infinity && value == INFINITY);
}

bool rc_check_number(rc_error_detail *detail, const char *argument, int64_t entry, double value,
                     rc_allowed allowed) {
    if (is_allowed(value, allowed))
        return true;
    if (isnan(value))
        return rc_refuse(detail, argument, entry, "is not a number");
    bool is_low = value < allowed.lowest;
    return rc_refuse(detail, argument, entry, "is %g, but must be at %s %g", value, is_low ? "least" : "most",
                     is_low ? allowed.lowest : allowed.highest);
}

bool rc_check_numbers(rc_error_detail *detail, const char *argument, const double *values, int64_t count,
                      rc_allowed allowed) {
    if (count && !values)
        return rc_check_given(detail, argument, values);
    for (int64_t i = 0; i < count; i++)
        if (!is_allowed(values[i], allowed))
            return rc_check_number(detail, argument, i, values[i], allowed);
    return true;
}

bool rc_check_indices(rc_error_detail *detail, const char *argument, const int32_t *items, int64_t count,
                      int32_t lowest, int32_t end) {
    if (count && !items)
        return rc_check_given(detail, argument, items);
    for (int64_t i = 0; i < count; i++)
        if (items[i] < lowest || items[i] >= end)
            return check_integer(detail, argument, i, items[i], lowest, end - 1);
    return true;
}

bool rc_check_pairs(rc_error_detail *detail, const char *argument, const int32_t *pairs, int64_t count,
                    int32_t n) {
    if (!rc_check_indices(detail, argument, pairs, 2 * count, 0, n))
        return false;
    for (int64_t i = 0; i < 2 * count; i += 2)
        if (pairs[i] == pairs[i + 1])
            return rc_refuse(detail, argument, i, "starts a pair of vertex %d with itself", (int)pairs[i]);
    return true;
}
