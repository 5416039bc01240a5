// Nearest neighbors. Rows that share a leaf of a random tree are compared a tile at a time, and then each row with its
// neighbors' neighbors. One leaf of all rows makes it exact. The host defines SIDE, the work-items along each side of a
// group, and MANHATTAN as 0 or 1. The lower half of each key of `order` is a row.

#define TILE (8 * SIDE)
#define DEPTH 16
#define APART(delta) (MANHATTAN ? fabs(delta) : (delta) * (delta))

// A row's list holds sorted keys, as CandidateCoder makes them.
uint folded(uint value) {
    return value ^ value >> 16;
}

uint saltOf(uint owner) {
    return folded((owner + 1) * 0x9E3779B1u) * 0x9E3779B1u;
}

ulong keyOf(uint owner, float apart, uint candidate) {
    return upsample(as_uint(apart), folded((candidate ^ saltOf(owner)) * 0x9E3779B1u) * 0x9E3779B1u);
}

uint candidateOf(uint owner, ulong key) {
    return folded((uint)key * 0x0E8B2F51u) * 0x0E8B2F51u ^ saltOf(owner);
}

// Returns 1 if the candidate is new among the first `k`.
uint offer(global ulong* list, uint size, uint k, ulong key) {
    if (key >= list[size - 1])
        return 0;
    for (uint rank = 0; rank < size; ++rank)
        if ((uint)list[rank] == (uint)key && list[rank] != NO_KEY)
            return 0;
    uint rank = size - 1;
    for (; rank > 0 && list[rank - 1] > key; --rank)
        list[rank] = list[rank - 1];
    list[rank] = key;
    return rank < k;
}

float distanceOfRows(global const float* rows, uint columns, uint i, uint j) {
    global const float* const a = rows + (size_t)i * columns;
    global const float* const b = rows + (size_t)j * columns;
    float8 sums = 0.0f;
    for (uint step = 0; step < columns / 8; ++step)
        sums += APART(vload8(step, a) - vload8(step, b));
    float sum = dot(sums.lo + sums.hi, (float4)(1.0f));
    for (uint column = columns / 8 * 8; column < columns; ++column)
        sum += APART(a[column] - b[column]);
    return sum;
}

kernel void beginLists(global const uint* points, uint count, uint size, global ulong* order, global ulong* lists) {
    const uint slot = get_global_id(0);
    if (slot >= count)
        return;
    order[slot] = points[slot];
    for (uint rank = 0; rank < size; ++rank)
        lists[points[slot] * size + rank] = NO_KEY;
}

// Keys by which each stretch of `span` rows sorts along the line between two of them.
kernel void project(global const float* rows, uint columns, global const ulong* order, uint count, uint span, uint seed,
                    global ulong* keys) {
    const uint slot = get_global_id(0);
    if (slot >= count)
        return;
    const uint first = slot / span * span, members = min(span, count - first);
    const uint one = mul_hi(mixed(seed + first), members);
    const uint other = (one + 1 + mul_hi(mixed(~seed + first), members - 1)) % members;
    const uint row = (uint)order[slot];
    const uint bits = as_uint(distanceOfRows(rows, columns, row, (uint)order[first + one]) -
                              distanceOfRows(rows, columns, row, (uint)order[first + other]));
    keys[slot] = upsample(bits ^ (bits >> 31 ? ~0u : 0x80000000u), row);
}

// A group compares a tile of queries with rows `from` to `to` of their leaf, and a work-item sums 8 against 8. The last
// leaf reaches back into the one before it, to be as large.
kernel void joinTiles(global const float* rows, uint columns, global const ulong* order, uint count, uint leaf,
                      uint from, uint to, uint size, uint k, global ulong* lists, global uint* changes) {
    local float tiles[2][DEPTH][TILE + 4];
    local uint members[2][TILE];
    local float distances[TILE][TILE];
    const uint own = get_local_id(0), across = own % SIDE, down = own / SIDE;
    const uint firstQuery = groupNumber() * TILE;
    const uint start = min(firstQuery / leaf * leaf, count - min(leaf, count));
    uint changed = 0;
    for (uint first = from; first < to; first += TILE) {
        for (uint r = own; r < TILE; r += SIDE * SIDE) {
            members[0][r] = (uint)order[min(firstQuery + r, count - 1)];
            members[1][r] = (uint)order[start + min(first + r, to - 1)];
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        float8 sums[8];
#pragma unroll
        for (uint c = 0; c < 8; ++c)
            sums[c] = 0.0f;
        for (uint column = 0; column < columns; column += DEPTH) {
            for (uint cell = own; cell < DEPTH * TILE; cell += SIDE * SIDE) {
                const uint r = cell / DEPTH, d = cell % DEPTH;
                const bool inside = column + d < columns;
                tiles[0][d][r] = inside ? rows[(size_t)members[0][r] * columns + column + d] : 0.0f;
                tiles[1][d][r] = inside ? rows[(size_t)members[1][r] * columns + column + d] : 0.0f;
            }
            barrier(CLK_LOCAL_MEM_FENCE);
#pragma unroll
            for (uint d = 0; d < DEPTH; ++d) {
                const float8 queries = vload8(across, tiles[0][d]);
#pragma unroll
                for (uint c = 0; c < 8; ++c)
                    sums[c] += APART(queries - tiles[1][d][8 * down + c]);
            }
            barrier(CLK_LOCAL_MEM_FENCE);
        }
#pragma unroll
        for (uint c = 0; c < 8; ++c)
            vstore8(sums[c], across, distances[8 * down + c]);
        barrier(CLK_LOCAL_MEM_FENCE);
        for (uint q = own; q < min((uint)TILE, count - firstQuery); q += SIDE * SIDE) {
            const uint query = members[0][q];
            global ulong* const list = lists + query * size;
            const uint limit = list[size - 1] >> 32;
            for (uint c = 0; c < min((uint)TILE, to - first); ++c)
                if (as_uint(distances[c][q]) <= limit && members[1][c] != query)
                    changed += offer(list, size, k, keyOf(query, distances[c][q], members[1][c]));
        }
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    if (changed > 0)
        atomic_add(changes, changed);
}

// For each of a row's `breadth` nearest that does not have it among its own: that row, the rank, and this row.
kernel void listOneWayEdges(global const ulong* order, uint count, global const ulong* lists, uint size, uint breadth,
                            global ulong* keys) {
    const uint e = get_global_id(0);
    if (e >= count * breadth)
        return;
    const uint row = (uint)order[e / breadth];
    const uint other = candidateOf(row, lists[row * size + e % breadth]);
    bool mutual = false;
    for (uint rank = 0; rank < breadth; ++rank)
        mutual |= candidateOf(other, lists[other * size + rank]) == row;
    keys[e] = mutual ? NO_KEY : upsample(other << 4 | e % breadth, row);
}

// Each row's `breadth` nearest, and as many of those that list it, padded with the row itself.
kernel void gatherNear(global const ulong* order, uint count, global const ulong* lists, uint size, uint breadth,
                       global const ulong* keys, global uint* near) {
    if (get_global_id(0) >= count)
        return;
    const uint row = (uint)order[get_global_id(0)];
    const uint first = countBelow(keys, count * breadth, (ulong)row << 36);
    for (uint rank = 0; rank < breadth; ++rank) {
        const ulong key = first + rank < count * breadth ? keys[first + rank] : NO_KEY;
        near[2 * breadth * row + rank] = candidateOf(row, lists[row * size + rank]);
        near[2 * breadth * row + breadth + rank] = key >> 36 == row ? (uint)key : row;
    }
}

// A group for each row. A row counts among its own near ones if it has a place to spare.
kernel void joinNear(global const float* rows, uint columns, global const ulong* order, global const uint* near,
                     uint width, uint size, uint k, global ulong* lists, global uint* changes, local ulong* found) {
    const uint row = (uint)order[groupNumber()];
    uint changed = 0;
    for (uint first = 0; first < width * width; first += get_local_size(0)) {
        const uint pair = first + get_local_id(0);
        const uint between = pair < width * width ? near[row * width + pair / width] : row;
        const uint other = near[between * width + pair % width];
        bool known = other == row || pair >= width * width;
        for (uint rank = 0; rank < width / 2; ++rank)
            known |= near[row * width + rank] == other;
        found[get_local_id(0)] = known ? NO_KEY : keyOf(row, distanceOfRows(rows, columns, row, other), other);
        barrier(CLK_LOCAL_MEM_FENCE);
        if (get_local_id(0) == 0)
            for (uint f = 0; f < get_local_size(0); ++f)
                changed += offer(lists + row * size, size, k, found[f]);
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    if (changed > 0)
        atomic_add(changes, changed);
}
