// A merge sort in which each work-item writes SHARE keys. It needs no local memory, and takes any count.

kernel void sortShares(global const ulong* from, uint count, global ulong* to) {
    const uint first = get_global_id(0) * SHARE;
    const uint end = min(first + SHARE, count);
    for (uint i = first; i < end; ++i) {
        uint place = first;
        for (uint other = first; other < end; ++other)
            place += from[other] < from[i] || (from[other] == from[i] && other < i);
        to[place] = from[i];
    }
}

// Merges each two sorted runs of `run` keys. A search tells how many keys of each come before this work-item's.
kernel void mergeRuns(global const ulong* from, uint count, uint run, global ulong* to) {
    const uint first = get_global_id(0) * SHARE;
    if (first >= count)
        return;
    const uint begin = first & ~(2 * run - 1);
    const uint middle = min(begin + run, count), end = min(middle + run, count);
    const uint before = first - begin;
    uint low = before - min(before, end - middle), high = min(before, middle - begin);
    while (low < high) {
        const uint taken = (low + high) / 2;
        const bool takesMore = from[begin + taken] <= from[middle + before - taken - 1];
        low = takesMore ? taken + 1 : low;
        high = takesMore ? high : taken;
    }
    uint left = begin + low, right = middle + before - low;
    for (uint place = first; place < min(first + SHARE, count); ++place) {
        const ulong a = left < middle ? from[left] : NO_KEY, b = right < end ? from[right] : NO_KEY;
        to[place] = min(a, b);
        left += a <= b;
        right += a > b;
    }
}
