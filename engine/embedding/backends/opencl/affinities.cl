// From lists of neighbors to symmetric affinities, as affinities.cpp has it.

enum { UNIFORM, EXPONENTIAL, GAUSSIAN };
enum { PLAIN, SQUARED, SQUARED_PAST_NEAREST };

typedef struct {
    global const float* distances;
    float origin, unit;
} Row;

float scaledDistance(Row row, uint rank, int form) {
    const float x = clamp((row.distances[rank] - row.origin) / row.unit, 0.0f, 1e9f);
    const float nearest = form == SQUARED_PAST_NEAREST ? clamp((row.distances[0] - row.origin) / row.unit, 0.0f, 1e9f) : 0.0f;
    return form == PLAIN ? x : (x - nearest) * (x + nearest);
}

// As calibrateRow, which goes by the perplexity for squared distances. Returns β and the weights' sum.
float2 calibrated(Row row, uint count, int form, float target) {
    float low = -30.0f, high = form == PLAIN ? 6.9f : 20.0f, logBeta = 1.0f;
    for (int iteration = 1;; ++iteration) {
        const float beta = exp(logBeta);
        float3 sums = (float3)(1e-37f, 0.0f, 0.0f);
        for (uint rank = 0; rank < count; ++rank) {
            const float scaled = fmin(beta * scaledDistance(row, rank, form), 80.0f);
            sums += exp(-scaled) * (float3)(1.0f, scaled, scaled * scaled);
        }
        const float mean = sums.y / sums.x;
        const float excess = log(sums.x / target) + (form == PLAIN ? 0.0f : mean);
        const float slope = form == PLAIN ? -mean : mean * mean - sums.z / sums.x;
        low = excess > 0.0f ? logBeta : low;
        high = excess > 0.0f ? high : logBeta;
        if (fabs(excess) < 1e-5f || high - low < 1e-4f || iteration == 60)
            return (float2)(beta, sums.x);
        const float newton = logBeta + clamp(-excess / fmin(slope, -1e-12f), -2.0f, 2.0f);
        logBeta = newton > low && newton < high ? newton : (low + high) / 2.0f;
    }
}

float weightAt(Row row, uint rank, int form, float beta) {
    return exp(-fmin(beta * scaledDistance(row, rank, form), 80.0f));
}

float distanceAtRank(global const float* distances, uint count, float rank) {
    const uint whole = (uint)rank;
    if (whole >= count)
        return count == 0 ? 0.0f : distances[count - 1];
    return mix(whole == 0 ? 0.0f : distances[whole - 1], distances[whole], rank - (float)whole);
}

// As conditionalAffinities. `target` is the perplexity or the sum. `originRank` is 0 without the pseudo-distance.
// `wide` is the wide scale's share of the weight, and its perplexity over its neighbors.
kernel void calibrate(global const float* allDistances, uint points, uint k, int shape, float target, float originRank,
                      uint closeNeighbors, float2 wide, global float* allWeights) {
    if (get_global_id(0) >= points)
        return;
    global const float* const distances = allDistances + get_global_id(0) * k;
    global float* const weights = allWeights + get_global_id(0) * k;
    uint count = 0, zeros = 0;
    for (uint rank = 0; rank < k; ++rank) {
        weights[rank] = distances[rank] == FLT_MAX ? 0.0f : 1.0f;
        count += distances[rank] != FLT_MAX;
        zeros += distances[rank] == 0.0f;
    }
    if (count == 0 || shape == UNIFORM)
        return;
    const uint close = min(closeNeighbors, count);
    const Row row = {distances, distanceAtRank(distances + zeros, count - zeros, originRank),
                     zeros < count ? fmax(distances[close / 2], distances[zeros]) : 1.0f};
    if (shape == GAUSSIAN) {
        const float2 found = calibrated(row, count, SQUARED_PAST_NEAREST, target);
        for (uint rank = 0; rank < count; ++rank)
            weights[rank] = weightAt(row, rank, SQUARED_PAST_NEAREST, found.x) / found.y;
        return;
    }
    const float beta = calibrated(row, close, PLAIN, target).x;
    const float2 flat = close < count ? calibrated(row, count, SQUARED, wide.y * (float)count) : (float2)(0.0f, 1.0f);
    for (uint rank = 0; rank < count; ++rank) {
        const float sharp = rank < close ? weightAt(row, rank, PLAIN, beta) : 0.0f;
        weights[rank] = close < count ? mix(sharp, weightAt(row, rank, SQUARED, flat.x) / flat.y * target, wide.x) : sharp;
    }
}

// p(j|i), or −1 if i does not list j.
float listedWeight(global const uint* indices, global const float* weights, uint k, uint i, uint j) {
    for (uint e = i * k; e < (i + 1) * k; ++e)
        if (indices[e] == j)
            return weights[e];
    return -1.0f;
}

// `joining` is the share of the union, or −1 for the mean, and what is left of a one-way edge.
float joined(float out, float in, float2 joining) {
    const float a = fmax(fmax(out, in), 0.0f), b = fmax(fmin(out, in), 0.0f);
    const float p = joining.x < 0.0f ? (a + b) / 2.0f : (1.0f - joining.x) * a * b + joining.x * (a + b - a * b);
    return fmin(out, in) < 0.0f ? joining.y * p : p;
}

// Two keys for each listed neighbor: the edge, and the way back unless the other end lists that itself.
kernel void listEdges(global const uint* indices, global const float* weights, uint points, uint k, float2 joining,
                      float negligible, global ulong* keys) {
    const uint e = get_global_id(0);
    if (e >= points * k)
        return;
    const uint i = e / k, j = indices[e];
    const float back = listedWeight(indices, weights, k, j, i);
    const bool counts = joined(weights[e], back, joining) > negligible;
    keys[2 * e] = counts ? upsample(i, j) : NO_KEY;
    keys[2 * e + 1] = counts && back < 0.0f ? upsample(j, i) : NO_KEY;
}

kernel void findOffsets(global const ulong* keys, uint count, uint points, global uint* offsets) {
    const uint i = get_global_id(0);
    if (i <= points)
        offsets[i] = countBelow(keys, count, upsample(i, 0u));
}

kernel void weighEdges(global const ulong* keys, uint count, global const uint* indices, global const float* weights,
                       uint k, float2 joining, global uint* targets, global float* affinities) {
    const uint e = get_global_id(0);
    if (e >= count)
        return;
    const uint i = keys[e] >> 32, j = (uint)keys[e];
    targets[e] = j;
    affinities[e] = joined(listedWeight(indices, weights, k, i, j), listedWeight(indices, weights, k, j, i), joining);
}
