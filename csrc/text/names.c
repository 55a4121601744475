#include "names.h"

#include <string.h>

#include "../base/random.h"
#include "../base/system.h"

static uint64_t key_of(const rc_names *names, const char *name, size_t length) {
    uint64_t key = 0;
    for (; length > 8; name += 8, length -= 8) {
        uint64_t word;
        memcpy(&word, name, 8);
        key = rc_mix(key + word + names->salt);
    }
    uint64_t last = 0;
    for (size_t i = 0; i < length; i++)
        last = last << 8 | (unsigned char)name[i];
    return key ^ last;
}

static size_t home_slot(const rc_names *names, uint64_t key) {
    return (size_t)rc_mix(key + names->salt) & names->mask;
}

static bool grow_slots(rc_names *names) {
    rc_names grown = *names;
    grown.own = (rc_arena){0};
    grown.mask = names->slots ? 2 * names->mask + 1 : 255;
    grown.slots = RC_NEW(&grown.own, rc_name_slot, grown.mask + 1);
    grown.offset = RC_NEW(&grown.own, int64_t, grown.mask / 2 + 1);
    if (grown.own.failed || grown.mask > INT32_MAX) {
        rc_arena_free(&grown.own);
        return false;
    }
    for (size_t i = 0; names->slots && i <= names->mask; i++) {
        if (!names->slots[i].length)
            continue;
        size_t at = home_slot(&grown, names->slots[i].key);
        while (grown.slots[at].length)
            at = (at + 1) & grown.mask;
        grown.slots[at] = names->slots[i];
    }
    if (names->count)
        RC_COPY(grown.offset, names->offset, names->count);
    rc_arena_free(&names->own);
    *names = grown;
    return true;
}

static bool append_text(rc_names *names, const char *name, size_t length) {
    if (names->text_length + length + 1 > names->text_room) {
        rc_arena arena = {0};
        names->text_room = 2 * (names->text_length + length + 1);
        char *text = RC_NEW(&arena, char, names->text_room);
        if (!text)
            return false;
        if (names->text_length)
            RC_COPY(text, names->text, names->text_length);
        rc_arena_free(names->arena);
        *names->arena = arena;
        names->text = text;
    }
    names->offset[names->count] = (int64_t)names->text_length;
    RC_COPY(names->text + names->text_length, name, length);
    names->text_length += length + 1;
    return true;
}

void rc_expect_name(const rc_names *names, const char *name, size_t length) {
    if (names->slots)
        RC_PREFETCH(names->slots + home_slot(names, key_of(names, name, length)));
}

int32_t rc_name_index(rc_names *names, const char *name, size_t length) {
    if (2 * (size_t)names->count >= names->mask && !grow_slots(names))
        return -1;
    uint64_t key = key_of(names, name, length);
    size_t at = home_slot(names, key);
    for (; names->slots[at].length; at = (at + 1) & names->mask) {
        rc_name_slot slot = names->slots[at];
        if (slot.key == key && (size_t)slot.length == length &&
            (length <= 8 || !memcmp(names->text + names->offset[slot.index], name, length)))
            return slot.index;
    }
    if (!append_text(names, name, length))
        return -1;
    names->slots[at] = (rc_name_slot){key, (int32_t)length, names->count};
    return names->count++;
}
