// Exact neighbors: the distances between two blocks of rows, a tile at a time, and each query's nearest among them.
// The host defines SIDE, the work-items along each side of a group, and MANHATTAN as 0 or 1.

#define TILE (8 * SIDE)
#define DEPTH 16

// A work-item sums 8 queries against 8 candidates. `distances` has the queries side by side for each candidate. Both
// counts are padded to whole tiles, and the columns to whole depths.
kernel void measure(global const float* queries, global const float* candidates, uint columns, uint queryCount,
                    global float* distances) {
    local float queryTile[DEPTH][TILE];
    local float candidateTile[DEPTH][TILE];
    const uint firstQuery = get_group_id(0) % (queryCount / TILE) * TILE;
    const uint firstCandidate = get_group_id(0) / (queryCount / TILE) * TILE;
    const uint across = get_local_id(0) % SIDE;
    const uint down = get_local_id(0) / SIDE;
    float8 sums[8];
    for (uint c = 0; c < 8; ++c)
        sums[c] = 0.0f;
    for (uint column = 0; column < columns; column += DEPTH) {
        for (uint cell = get_local_id(0); cell < DEPTH * TILE; cell += SIDE * SIDE) {
            const uint row = cell / DEPTH, d = cell % DEPTH;
            queryTile[d][row] = queries[(size_t)(firstQuery + row) * columns + column + d];
            candidateTile[d][row] = candidates[(size_t)(firstCandidate + row) * columns + column + d];
        }
        barrier(CLK_LOCAL_MEM_FENCE);
        for (uint d = 0; d < DEPTH; ++d) {
            const float8 own = vload8(across, queryTile[d]);
#pragma unroll
            for (uint c = 0; c < 8; ++c) {
                const float8 delta = own - candidateTile[d][8 * down + c];
                sums[c] += MANHATTAN ? fabs(delta) : delta * delta;
            }
        }
        barrier(CLK_LOCAL_MEM_FENCE);
    }
    for (uint c = 0; c < 8; ++c)
        vstore8(sums[c], across, distances + (size_t)(firstCandidate + 8 * down + c) * queryCount + firstQuery);
}

// Breaks ties at random, differently for each query, so that the order of the rows never shapes the graph.
uint lot(uint query, uint candidate) {
    const uint x = (candidate ^ query * 0x9E3779B1u) * 0x7FEB352Du;
    return (x ^ x >> 15) * 0x846CA68Bu;
}

// Each query's list is sorted, and stored rank after rank so that the work-items' lie side by side.
kernel void keepNearest(global const float* distances, uint queryCount, uint firstQuery, uint firstCandidate,
                        uint candidateCount, uint k, global float* nearest, global uint* indices) {
    const uint q = get_global_id(0);
    if (q >= queryCount)
        return;
    for (uint rank = 0; rank < k && firstCandidate == 0; ++rank) {
        nearest[rank * queryCount + q] = INFINITY;
        indices[rank * queryCount + q] = 0;
    }
    const uint query = firstQuery + q;
    float limit = nearest[(k - 1) * queryCount + q];
    for (uint c = 0; c < candidateCount; ++c) {
        const float own = distances[c * queryCount + q];
        const uint candidate = firstCandidate + c;
        if (own > limit || candidate == query)
            continue;
        uint rank = k;
        for (; rank > 0; --rank) {
            const uint above = (rank - 1) * queryCount + q;
            if (nearest[above] < own || (nearest[above] == own && lot(query, indices[above]) < lot(query, candidate)))
                break;
            if (rank < k) {
                nearest[above + queryCount] = nearest[above];
                indices[above + queryCount] = indices[above];
            }
        }
        if (rank < k) {
            nearest[rank * queryCount + q] = own;
            indices[rank * queryCount + q] = candidate;
            limit = nearest[(k - 1) * queryCount + q];
        }
    }
}
