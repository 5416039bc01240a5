// What depends on sums over all points: c, the anchor and the density. A penalty's memory is null if there is none.

// The sums. Those of the anchor are weighted by degree, and those of the density leave out points without a radius.
enum { ATTRACTED, REPELLED, CENTER, SQUARES = CENTER + 3, PRODUCTS, RADII = PRODUCTS + 9, RADII_SQUARED, FIT, SUMS };

// What follows from them. c comes first, where `update` reads it.
typedef struct {
    float weight;
    float center[3], inward, toward[9];
    float meanRadius, deviation, correlation, densityUnit;
} Balance;

// As Density::fitOf. Writes each point's log radius, its slope, and the wanted radius.
kernel void measureRadii(global const Point* positions, global const uint* offsets, global const uint* targets,
                         global const float* weights, global const float* wanted, uint points, float leastSquare,
                         global float4* radii) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    float similarity = 1e-30f, squares = 0.0f;
    FOR_EDGES_OF(i) {
        const float square = squaredLength(positions[i] - positions[targets[e]]);
        similarity += weights[e] / (1.0f + square);
        squares += weights[e] * square / (1.0f + square);
    }
    const float mean = squares / similarity;
    radii[i] = (float4)(log(mean + leastSquare), -(1.0f + mean) / similarity / (mean + leastSquare), wanted[i], 0.0f);
}

// In a fixed order, by a group whose size is a power of two. The results are the first SUMS of `scratch`.
void sumInGroup(const float* own, local float* scratch) {
    const uint slot = get_local_id(0);
    for (uint s = 0; s < SUMS; ++s)
        scratch[slot * SUMS + s] = own[s];
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint reach = get_local_size(0) / 2; reach > 0; reach /= 2) {
        for (uint s = 0; s < SUMS && slot < reach; ++s)
            scratch[slot * SUMS + s] += scratch[(slot + reach) * SUMS + s];
        barrier(CLK_LOCAL_MEM_FENCE);
    }
}

kernel void sumOverPoints(global const Point* positions, global const float4* pulls, global const float* pushes,
                          global const float* degrees, global const Point* shape, global const float4* radii,
                          uint points, uint stride, uint items, global float* parts, local float* scratch) {
    float sums[SUMS] = {0.0f};
    for (uint i = get_global_id(0); i < points; i += items) {
        sums[ATTRACTED] += pulls[i].w;
        sums[REPELLED] += pushes[3 * stride + i];
        if (shape) {
            const float3 weighted = degrees[i] * SPATIAL(positions[i]);
            const float3 target = SPATIAL(shape[i]);
            vstore3(vload3(0, sums + CENTER) + weighted, 0, sums + CENTER);
            sums[SQUARES] += degrees[i] * squaredLength(positions[i]);
            vstore3(vload3(0, sums + PRODUCTS) + weighted * target.x, 0, sums + PRODUCTS);
            vstore3(vload3(1, sums + PRODUCTS) + weighted * target.y, 1, sums + PRODUCTS);
            vstore3(vload3(2, sums + PRODUCTS) + weighted * target.z, 2, sums + PRODUCTS);
        }
        if (radii && !isnan(radii[i].z))
            vstore3(vload3(0, sums + RADII) + radii[i].x * (float3)(1.0f, radii[i].xz), 0, sums + RADII);
    }
    sumInGroup(sums, scratch);
    for (uint s = get_local_id(0); s < SUMS; s += get_local_size(0))
        parts[groupNumber() * SUMS + s] = scratch[s];
}

// As nearestRotation, on columns, by Jacobi's one-sided method.
void makeOrthogonal(float3* columns) {
    float3 turns[3] = {(float3)(1.0f, 0.0f, 0.0f), (float3)(0.0f, 1.0f, 0.0f), (float3)(0.0f, 0.0f, 1.0f)};
    float3 left[3] = {columns[0], columns[1], columns[2]};
    for (uint step = 0; step < 18; ++step) {
        const uint p = step % 3 / 2, q = min(step % 3 + 1, 2u);
        const float product = dot(left[p], left[q]);
        if (fabs(product) < 1e-20f)
            continue;
        const float ratio = (dot(left[q], left[q]) - dot(left[p], left[p])) / (2.0f * product);
        const float tangent = copysign(1.0f, ratio) / (fabs(ratio) + hypot(1.0f, ratio));
        const float c = rsqrt(1.0f + tangent * tangent), s = c * tangent;
        const float3 leftP = left[p], turnP = turns[p];
        left[p] = c * leftP - s * left[q];
        left[q] = s * leftP + c * left[q];
        turns[p] = c * turnP - s * turns[q];
        turns[q] = s * turnP + c * turns[q];
    }
    columns[0] = columns[1] = columns[2] = 0.0f;
    for (uint k = 0; k < 3; ++k) {
        const float3 unit = left[k] * rsqrt(dot(left[k], left[k]) + 1e-30f);
        columns[0] += unit * turns[k].x;
        columns[1] += unit * turns[k].y;
        columns[2] += unit * turns[k].z;
    }
}

// As Anchor::match and Anchor::pull. `anchor` is its strength, its softening, the sum of the degrees and its stiffness.
void matchAnchor(local const float* sums, float4 anchor, float factor, global Balance* out) {
    if (anchor.w > 0.0f) {
        vstore3((float3)(0.0f), 0, out->center);
        out->inward = factor * anchor.w;
        for (uint e = 0; e < 9; ++e)
            out->toward[e] = e % 4 == 0 ? out->inward : 0.0f;
        return;
    }
    const float3 center = vload3(0, sums + CENTER) / anchor.z;
    const float r = sqrt(fmax(sums[SQUARES] / anchor.z - dot(center, center), 1e-20f));
    float3 turn[3];
    for (uint e = 0; e < 3; ++e)
        turn[e] = vload3(e, sums + PRODUCTS) / (anchor.z * r);
    makeOrthogonal(turn);
    const float size = r * r + anchor.y;
    float product = 0.0f;
    for (uint e = 0; e < 3; ++e) {
        product += dot(turn[e], vload3(e, sums + PRODUCTS)) / anchor.z;
        vstore3(factor * anchor.x * r / size * turn[e], e, out->toward);
    }
    vstore3(center, 0, out->center);
    out->inward = factor * anchor.x * ((2.0f * r - product) - 2.0f * r * r * (r - product) / size) / (size * r);
}

// One work-group. As `weighed`: `model` is the fixed weight, the normalization, the greatest weight and the sum of the
// edges. `density` is its stiffness, the points that have a radius, and the shift of their variance.
kernel void weigh(global const float* parts, uint count, float4 model, float attractionFactor, float4 anchor,
                  float4 density, global Balance* out, local float* sums) {
    float own[SUMS] = {0.0f};
    for (uint part = get_local_id(0); part < count; part += get_local_size(0))
        for (uint s = 0; s < SUMS; ++s)
            own[s] += parts[part * SUMS + s];
    sumInGroup(own, sums);
    if (get_local_id(0) > 0)
        return;
    const float balancing = fmin(sums[ATTRACTED] / fmax(sums[REPELLED], 1e-30f), model.z);
    out->weight = model.y == 1.0f ? balancing : model.x * pow(balancing / model.x, model.y);
    const float factor = pow(sums[ATTRACTED] / model.w, model.y) / attractionFactor;
    if (anchor.x + anchor.w > 0.0f)
        matchAnchor(sums, anchor, factor, out);
    if (density.x > 0.0f) {
        out->meanRadius = sums[RADII] / density.y;
        out->deviation = sqrt(sums[RADII_SQUARED] / density.y - out->meanRadius * out->meanRadius + density.z);
        out->correlation = sums[FIT] / density.y / out->deviation;
        out->densityUnit = factor * density.x / out->deviation / density.y;
    }
}

float slopeOf(float4 radius, global const Balance* balance) {
    const float misfit = radius.z - balance->correlation * (radius.x - balance->meanRadius) / balance->deviation;
    return isnan(misfit) ? 0.0f : radius.y * misfit;
}

// As Penalties::pull.
kernel void penalize(global const Point* positions, global const uint* offsets, global const uint* targets,
                     global const float* weights, global const float* degrees, global const Point* shape,
                     global const float4* radii, global const Balance* balance, uint points, global float4* pulls) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    float3 pull = 0.0f;
    if (shape) {
        const float3 target = SPATIAL(shape[i]);
        pull = degrees[i] * (balance->inward * (SPATIAL(positions[i]) - vload3(0, balance->center)) -
                             target.x * vload3(0, balance->toward) - target.y * vload3(1, balance->toward) -
                             target.z * vload3(2, balance->toward));
    }
    if (radii) {
        const float slope = slopeOf(radii[i], balance);
        FOR_EDGES_OF(i) {
            const Point delta = positions[i] - positions[targets[e]];
            const float q = 1.0f / (1.0f + squaredLength(delta));
            pull += balance->densityUnit * weights[e] * q * q * (slope + slopeOf(radii[targets[e]], balance)) *
                    SPATIAL(delta);
        }
    }
    pulls[i] += (float4)(pull, 0.0f);
}
