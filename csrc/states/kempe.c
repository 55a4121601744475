#include "kempe.h"

#include "../base/bitset.h"

rc_kempe rc_kempe_new(rc_arena *arena, int32_t n, const rc_lists *conflicts, const uint64_t *conflict_bits,
                      const int32_t *color) {
    rc_kempe kempe = {.conflicts = conflicts, .conflict_bits = conflict_bits, .color = color};
    kempe.words = conflict_bits ? rc_words(n) : 0;
    kempe.unchained = RC_NEW(arena, uint64_t, kempe.words);
    kempe.is_chained = RC_NEW(arena, bool, n);
    kempe.chain = RC_NEW(arena, int32_t, n);
    return kempe;
}

void rc_kempe_open(rc_kempe *kempe, int32_t a, int32_t b, const uint64_t *members) {
    size_t words = kempe->words;
    assert(a != b && a >= 0 && b >= 0);
    kempe->a = a;
    kempe->b = b;
    for (size_t w = 0; w < words; w++)
        kempe->unchained[w] = members[(size_t)a * words + w] | members[(size_t)b * words + w];
}

static int32_t grow_by_bits(rc_kempe *kempe, int32_t longest) {
    size_t words = kempe->words;
    uint64_t *unchained = kempe->unchained;
    int32_t length = 1, *chain = kempe->chain;
    RC_DEBUG_ASSERT(rc_has(unchained, chain[0]));
    rc_flip(unchained, chain[0]);
    /* A layer at a time, which saves most of the tests that could be mispredicted. */
    for (int32_t layer = 0, end = 1; layer < end && end <= longest; layer = end, end = length)
        for (size_t w = 0; w < words; w++) {
            uint64_t reached = 0;
            for (int32_t i = layer; i < end; i++)
                reached |= kempe->conflict_bits[(size_t)chain[i] * words + w];
            reached &= unchained[w];
            unchained[w] ^= reached;
            for (; reached; reached &= reached - 1)
                chain[length++] = (int32_t)(64 * w) + rc_lowest_bit(reached);
        }
    kempe->work += 10 + length * (12 + 2.0 * (double)words);
    return length;
}

static int32_t grow_by_lists(rc_kempe *kempe, int32_t longest) {
    const rc_lists *conflicts = kempe->conflicts;
    int32_t length = 1, *chain = kempe->chain;
    kempe->is_chained[chain[0]] = true;
    for (int32_t i = 0; i < length && length <= longest; i++) {
        RC_EACH (e, *conflicts, chain[i]) {
            int32_t u = conflicts->item[e], color = kempe->color[u];
            if ((color == kempe->a || color == kempe->b) && !kempe->is_chained[u]) {
                kempe->is_chained[u] = true;
                chain[length++] = u;
            }
        }
        kempe->work += 30 + 4.0 * rc_length(conflicts, chain[i]);
    }
    for (int32_t i = 0; i < length; i++)
        kempe->is_chained[chain[i]] = false;
    return length;
}

int32_t rc_kempe_grow(rc_kempe *kempe, int32_t v, int32_t longest) {
    assert(kempe->color[v] == kempe->a || kempe->color[v] == kempe->b);
    kempe->chain[0] = v;
    return kempe->words ? grow_by_bits(kempe, longest) : grow_by_lists(kempe, longest);
}

int32_t rc_kempe_unchained(const rc_kempe *kempe) {
    for (size_t w = 0; w < kempe->words; w++)
        if (kempe->unchained[w])
            return (int32_t)(64 * w) + rc_lowest_bit(kempe->unchained[w]);
    return -1;
}
