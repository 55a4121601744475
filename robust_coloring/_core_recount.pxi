# The recount that results report. A sum comes back as parts, which `math.fsum` adds without loss.

cdef extern from "model/recount.h" nogil:
    ctypedef struct rc_exact_sum:
        double *parts
        int32_t count
    ctypedef struct rc_priced_pair:
        int32_t u, v
        double penalty
    ctypedef struct rc_recount:
        rc_exact_sum rigidity
        rc_priced_pair *costliest
        int32_t costliest_count
    void rc_add_exactly(rc_exact_sum *, const double *, int64_t)
    void rc_recount_matrix(rc_recount *, int32_t, const double *, const int32_t *)
    void rc_recount_pairs(rc_recount *, int64_t, const int32_t *, const double *, const int32_t *)
    void rc_recount_product(
        rc_recount *, int32_t, const double *, double, const int64_t *, const int64_t *, int64_t, const int32_t *)


cdef list parts_of(const rc_exact_sum *total):
    return [total.parts[i] for i in range(total.count)]


cdef tuple findings_of(rc_recount *recount):
    cdef const rc_priced_pair *pairs = recount.costliest
    costliest = [(pairs[i].u, pairs[i].v, pairs[i].penalty) for i in range(recount.costliest_count)]
    return parts_of(&recount.rigidity), costliest


def sum_in_parts(const double[::1] values):
    cdef rc_exact_sum total
    total.count = 0
    with nogil:
        rc_add_exactly(&total, &values[0], values.shape[0])
    return parts_of(&total)


def recount_matrix(const double[:, ::1] matrix, const int32_t[::1] coloring):
    cdef rc_recount recount
    memset(&recount, 0, sizeof(recount))
    with nogil:
        rc_recount_matrix(&recount, <int32_t>matrix.shape[0], &matrix[0, 0], &coloring[0])
    return findings_of(&recount)


def recount_pairs(const int32_t[:, ::1] pairs, const double[::1] penalties, const int32_t[::1] coloring):
    cdef rc_recount recount
    memset(&recount, 0, sizeof(recount))
    with nogil:
        rc_recount_pairs(&recount, penalties.shape[0], &pairs[0, 0], &penalties[0], &coloring[0])
    return findings_of(&recount)


def recount_product(
    const double[::1] weights, double scale, const int64_t[::1] order, const int64_t[::1] broken,
    const int32_t[::1] coloring,
):
    cdef rc_recount recount
    memset(&recount, 0, sizeof(recount))
    with nogil:
        rc_recount_product(
            &recount, <int32_t>weights.shape[0], &weights[0], scale, &order[0], &broken[0], broken.shape[0],
            &coloring[0])
    return findings_of(&recount)
