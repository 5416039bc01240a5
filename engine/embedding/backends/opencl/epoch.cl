// Attraction, sampled repulsion and the update. The host defines DIMENSIONS, WIDTH (the points that one work-item repels), ATTRACTION and REPULSION.
// Repulsion is stored as four planes of `stride` floats: x, y, z and the values.

#define SLICE 16

#if DIMENSIONS == 2
typedef float2 Point;
#define SPATIAL(point) ((float3)(point, 0.0f))
#define FLAT(vector) (vector).xy
#else
typedef float4 Point;
#define SPATIAL(point) ((point).xyz)
#define FLAT(vector) (float4)((vector).xyz, 0.0f)
#endif

// The edges come in slices, in which those of sixteen points lie side by side.
#define FOR_EDGES_OF(i) for (uint e = offsets[i / SLICE] + i % SLICE, last = offsets[i / SLICE + 1]; e < last; e += SLICE)

float squaredLength(Point vector) {
    return dot(vector, vector);
}

DEFINE_LAW(attraction, float, ATTRACTION)
DEFINE_LAW(sampledRepulsion, float, REPULSION)

// As listActiveEdges: the weight that an edge acts with in this epoch, which may be 0. `sampling` is a ScalarSampling.
float activeWeight(float weight, int sampling, float heaviest, uint epoch) {
    if (sampling == 0 || weight == 0.0f)
        return weight;
    const float frequency = sampling == 2 ? weight / heaviest : sqrt(weight / heaviest);
    const uint tick = (uint)(frequency * 0x1p24f);
    return (tick * (epoch + 1) & 0xFFFFFF) < tick ? weight / frequency : 0.0f;
}

// Writes the force, the value, and how many edges acted.
kernel void attract(global const Point* positions, global const uint* offsets, global const uint* targets,
                    global const float* weights, uint points, float4 law, int form, int sampling, float heaviest,
                    uint epoch, global float4* pulls, global uint* counts) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    const Point at = positions[i];
    Point pull = 0.0f;
    float values = 0.0f;
    uint count = 0;
    FOR_EDGES_OF(i) {
        const float weight = activeWeight(weights[e], sampling, heaviest, epoch);
        const Point delta = at - positions[targets[e]];
        float value;
        pull += weight * attraction(squaredLength(delta), law, form, &value) * delta;
        values += weight * value;
        count += weight > 0.0f;
    }
    pulls[i] = (float4)(SPATIAL(pull), values);
    counts[i] = count;
}

// As listSamples: `each` random points for each edge that acted. `meanCount` is 0 unless there are masses.
kernel void repelSamples(global const Point* positions, global const float* masses, global const uint* counts,
                         uint points, uint stride, uint each, float weight, float meanCount, uint seed, float4 law,
                         int form, global float* pushes) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    const Point at = positions[i];
    const uint stream = mixed(seed ^ mixed(i));
    Point push = 0.0f;
    float values = 0.0f;
    for (uint sample = 0; sample < each * counts[i]; ++sample) {
        uint j = mul_hi(mixed(stream + sample), points - 1);
        j += j >= i;
        const Point delta = at - positions[j];
        const float mass = meanCount > 0.0f ? masses[j] : 1.0f;
        float value;
        push += mass * sampledRepulsion(squaredLength(delta), law, form, &value) * delta;
        values += mass * value;
    }
    if (meanCount > 0.0f)
        weight *= masses[i] * meanCount / (float)max(counts[i], 1u);
    pushes[i] = weight * push.x;
    pushes[stride + i] = weight * push.y;
    pushes[2 * stride + i] = weight * SPATIAL(push).z;
    pushes[3 * stride + i] = weight * values;
}

Point limited(Point vector, float longest) {
    const float size = sqrt(squaredLength(vector));
    return size > longest ? vector * (longest / size) : vector;
}

// As applyForces. `rule` is the rate, momentum, unit, longest force, largest component, longest step, exaggeration and
// the attraction's factor. `gaining` is the gains' step, decay and bounds, or zeros.
kernel void update(global const Point* positions, global const Point* velocities, global const Point* gains,
                   global const float4* pulls, global const float* pushes, global const uint* slotOf,
                   global const float* degrees, global const float* weight, uint points, uint stride, float8 rule,
                   float4 gaining, float stretch, global Point* nextPositions, global Point* nextVelocities,
                   global Point* nextGains) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    const uint slot = slotOf[i];
    const float3 push = (float3)(pushes[slot], pushes[stride + slot], pushes[2 * stride + slot]);
    Point move = FLAT(*weight / rule.s6 * push - rule.s7 * pulls[i].xyz) * (rule.s2 > 0.0f ? rule.s2 : 1.0f / degrees[i]);
    const Point before = velocities[i];
    if (gaining.x > 0.0f) {
        const Point gain = move * before > 0.0f ? gains[i] + gaining.x : gains[i] * gaining.y;
        move *= nextGains[i] = clamp(gain, gaining.z, gaining.w);
    }
    move = limited(rule.s1 * before + rule.s0 * clamp(limited(move, rule.s3), -rule.s4, rule.s4), rule.s5);
    nextVelocities[i] = move;
    nextPositions[i] = stretch * positions[i] + move;
}
