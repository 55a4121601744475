#include "sorting.h"

int rc_ascending(const void *one, const void *other) {
    return rc_compare(*(const double *)one, *(const double *)other);
}

void rc_partition_smallest(double *values, int32_t length, int32_t count) {
    for (int32_t low = 0, high = length - 1; low < high && count < length;) {
        double pivot = values[low + (high - low) / 2];
        int32_t left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                double value = values[left];
                values[left++] = values[right];
                values[right--] = value;
            }
        }
        if (count <= right)
            high = right;
        else if (count >= left)
            low = left;
        else
            return;
    }
}
