// What all kernels share: sorted keys of 64 bits, and hashing.

#define NO_KEY ULONG_MAX

uint countBelow(global const ulong* sorted, uint count, ulong key) {
    uint below = 0;
    while (count > 0) {
        const uint step = (count + 1) / 2;
        const ulong middle = sorted[below + step - 1];
        below += middle < key ? step : 0;
        count /= 2;
    }
    return below;
}

uint mixed(uint x) {
    x = (x ^ x >> 16) * 0x7FEB352Du;
    x = (x ^ x >> 15) * 0x846CA68Bu;
    return x ^ x >> 16;
}

// Unlike get_group_id, it counts on when a launch is cut into pieces.
uint groupNumber(void) {
    return get_global_id(0) / get_local_size(0);
}
