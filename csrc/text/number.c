#include "number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define TOO_WIDE INT64_C(900000000000000000) /* one more digit could overflow */
enum { MOST_DIGITS = 400, LARGEST_EXPONENT = 100000 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool spells(const char *at, const char *end, const char *word) {
    size_t length = strlen(word);
    for (size_t i = 0; (size_t)(end - at) == length; i++) {
        if (i == length)
            return true;
        if (at[i] != word[i] && at[i] + ('a' - 'A') != word[i])
            break;
    }
    return false;
}

static bool read_sign(const char **at, const char *end) {
    bool negative = *at < end && **at == '-';
    if (negative || (*at < end && **at == '+'))
        (*at)++;
    return negative;
}

static double scaled(char *digits, int count, int exponent) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    int64_t whole = 0;
    for (int i = 0; i < count && whole < TOO_WIDE; i++)
        whole = 10 * whole + (digits[i] - '0');
    if (whole < TOO_WIDE && abs(exponent) <= 22) {
        /* Both operands are exact, so one rounding gives the nearest double. */
        if (whole <= INT64_C(1) << 53)
            return exponent < 0 ? (double)whole / powers[-exponent] : (double)whole * powers[exponent];
#if LDBL_MANT_DIG == 64 && !defined(_WIN32)
        /* So do two, unless the first lands halfway between two doubles. */
        long double wide = whole, power = powers[abs(exponent)];
        wide = exponent < 0 ? wide / power : wide * power;
        long double mirrored = wide + (wide - (double)wide);
        if (wide == (double)wide || mirrored != (double)mirrored)
            return (double)wide;
#endif
    }
    /* With no decimal point left, the locale has no say. */
    digits[count++] = 'e';
    digits[count++] = exponent < 0 ? '-' : '+';
    for (int place = 100 * LARGEST_EXPONENT; place; place /= 10)
        digits[count++] = (char)('0' + abs(exponent) / place % 10);
    digits[count] = 0;
    return strtod(digits, NULL);
}

bool rc_parse_number(const char *at, size_t length, rc_number *number) {
    const char *end = at + length;
    *number = (rc_number){.percent = length && end[-1] == '%'};
    for (end -= number->percent; number->percent && end > at && end[-1] == ' ';)
        end--;
    double sign = read_sign(&at, end) ? -1 : 1;
    if (at < end && !is_digit(*at) &&
        (spells(at, end, "inf") || spells(at, end, "infinity") || spells(at, end, "\xe2\x88\x9e"))) {
        number->value = sign * INFINITY;
        return true;
    }
    char digits[MOST_DIGITS + 16];
    int count = 0, decimals = 0, exponent = 0;
    for (; at < end && count < MOST_DIGITS; at++) {
        if (is_digit(*at)) {
            digits[count++] = *at;
            if (number->mark)
                decimals++;
        } else if ((*at == '.' || *at == ',') && !number->mark) {
            number->mark = *at;
        } else {
            break;
        }
    }
    number->grouped = decimals == 3 && count > 3 && count <= 6 && digits[0] != '0' && at == end;
    if (at < end && (*at == 'e' || *at == 'E')) {
        at++;
        int exponent_sign = read_sign(&at, end) ? -1 : 1;
        if (at == end)
            return false;
        for (; at < end && is_digit(*at); at++)
            exponent = exponent < LARGEST_EXPONENT ? 10 * exponent + (*at - '0') : exponent;
        exponent *= exponent_sign;
    }
    if (at != end || !count)
        return false;
    number->value = sign * scaled(digits, count, exponent - decimals - 2 * number->percent);
    return isfinite(number->value); /* an overflow must not pass for a conflict */
}
