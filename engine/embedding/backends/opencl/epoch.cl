// One epoch. The host defines DIMENSIONS, WIDTH (the points that one work-item repels), ATTRACTION and REPULSION.
// Repulsion is stored as four planes of `stride` floats: x, y, z and the values.

#define SLICE 16
#define JOIN_AFTER(a, b) a##b
#define JOIN(a, b) JOIN_AFTER(a, b)

#if DIMENSIONS == 2
typedef float2 Point;
#define SPATIAL(point) ((float3)(point, 0.0f))
#define FLAT(vector) (vector).xy
#else
typedef float4 Point;
#define SPATIAL(point) ((point).xyz)
#define FLAT(vector) (float4)((vector).xyz, 0.0f)
#endif

#if WIDTH == 1
typedef float Lanes;
#define LOAD(from) (from)[0]
#define STORE(lanes, to) (to)[0] = (lanes)
#else
typedef JOIN(float, WIDTH) Lanes;
#define LOAD(from) JOIN(vload, WIDTH)(0, from)
#define STORE(lanes, to) JOIN(vstore, WIDTH)(lanes, 0, to)
#endif

DEFINE_LAW(attraction, float, ATTRACTION)
DEFINE_LAW(sampledRepulsion, float, REPULSION)
DEFINE_LAW(listedRepulsion, Lanes, REPULSION)

// A body is a center and a mass. Two on one spot give exactly that spot.
float4 merged(float4 a, float4 b) {
    const float mass = a.w + b.w;
    return (float4)(a.xyz + (b.xyz - a.xyz) * (b.w / fmax(mass, 1e-30f)), mass);
}

// A work-item for each quad of the tree, in groups of a multiple of four.
kernel void refitLeaves(global const Point* positions, global const float* masses, global const uint* order,
                        uint points, uint slices, global float4* bodies, local float4* fours) {
    const uint four = get_global_id(0);
    const uint own = get_local_id(0);
    float4 sum = 0.0f;
    if (four < 4 * slices) {
        for (uint slot = 4 * four; slot < 4 * four + 4; ++slot) {
            const uint i = order[min(slot, points - 1)];
            const float4 body = (float4)(SPATIAL(positions[i]), slot < points ? masses[i] : 0.0f);
            bodies[slot] = body;
            sum = slot == 4 * four ? body : merged(sum, body);
        }
        bodies[SLICE * slices + four] = sum;
    }
    fours[own] = sum;
    barrier(CLK_LOCAL_MEM_FENCE);
    if (four < 4 * slices && own % 4 == 0)
        bodies[(SLICE + 4) * slices + four / 4] =
            merged(merged(fours[own], fours[own + 1]), merged(fours[own + 2], fours[own + 3]));
}

// One work-group, a level at a time from the lowest. A branch is its node and its two children.
kernel void refitBranches(global const uint4* branches, global const uint* levelStarts, uint levels,
                          global float4* bodies) {
    for (uint level = 0; level < levels; ++level) {
        for (uint b = levelStarts[level] + get_local_id(0); b < levelStarts[level + 1]; b += get_local_size(0))
            bodies[branches[b].x] = merged(bodies[branches[b].y], bodies[branches[b].z]);
        barrier(CLK_GLOBAL_MEM_FENCE);
    }
}

#define ADD_BODY(body, weight)                                                                                        \
    {                                                                                                                 \
        const Lanes dx = x - (body).x, dy = y - (body).y, dz = z - (body).z;                                          \
        Lanes value;                                                                                                  \
        const Lanes strength =                                                                                        \
            (weight) * listedRepulsion(dx * dx + dy * dy + (DIMENSIONS == 3 ? dz * dz : 0.0f), law, form, &value);    \
        pushX += strength * dx;                                                                                       \
        pushY += strength * dy;                                                                                       \
        if (DIMENSIONS == 3)                                                                                          \
            pushZ += strength * dz;                                                                                   \
        values += (weight) * value;                                                                                   \
    }

// The work-items of a slice read the same list, so each of its bodies is fetched once for all of them.
kernel void repel(global const float4* bodies, global const uint* offsets, global const uint* lists, uint stride,
                  float4 law, int form, global float* pushes) {
    const uint first = get_global_id(0) * WIDTH;
    if (first >= stride)
        return;
    float own[5][WIDTH];
    for (uint lane = 0; lane < WIDTH; ++lane) {
        const float4 body = bodies[first + lane];
        own[0][lane] = body.x;
        own[1][lane] = body.y;
        own[2][lane] = body.z;
        own[3][lane] = body.w;
        own[4][lane] = (float)((first + lane) % SLICE);
    }
    const Lanes x = LOAD(own[0]), y = LOAD(own[1]), z = LOAD(own[2]), mass = LOAD(own[3]), slot = LOAD(own[4]);
    Lanes pushX = 0.0f, pushY = 0.0f, pushZ = 0.0f, values = 0.0f;
    const uint slice = first / SLICE;
    for (uint j = 0; j < SLICE; ++j) {
        const float4 body = bodies[slice * SLICE + j];
        const Lanes weight = slot == (float)j ? (Lanes)(0.0f) : (Lanes)(body.w);
        ADD_BODY(body, weight)
    }
    for (uint next = offsets[slice], last = offsets[slice + 1]; next < last; ++next) {
        const float4 body = bodies[lists[next]];
        ADD_BODY(body, body.w)
    }
    STORE(mass * pushX, pushes + first);
    STORE(mass * pushY, pushes + stride + first);
    STORE(mass * pushZ, pushes + 2 * stride + first);
    STORE(mass * values, pushes + 3 * stride + first);
}

// As listActiveEdges: the weight that an edge acts with in this epoch, which may be 0. `sampling` is a ScalarSampling.
float activeWeight(float weight, int sampling, float heaviest, uint epoch) {
    if (sampling == 0 || weight == 0.0f)
        return weight;
    const float frequency = sampling == 2 ? weight / heaviest : sqrt(weight / heaviest);
    const uint tick = (uint)(frequency * 0x1p24f);
    return (tick * (epoch + 1) & 0xFFFFFF) < tick ? weight / frequency : 0.0f;
}

// The edges come in slices, in which those of sixteen points lie side by side. Writes the force, the value, and how
// many edges acted.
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
    for (uint e = offsets[i / SLICE] + i % SLICE, last = offsets[i / SLICE + 1]; e < last; e += SLICE) {
        const float weight = activeWeight(weights[e], sampling, heaviest, epoch);
        const Point delta = at - positions[targets[e]];
        const Point squares = delta * delta;
        float value;
        pull += weight * attraction(squares.x + squares.y + SPATIAL(squares).z, law, form, &value) * delta;
        values += weight * value;
        count += weight > 0.0f;
    }
    pulls[i] = (float4)(SPATIAL(pull), values);
    counts[i] = count;
}

uint mixed(uint x) {
    x = (x ^ x >> 16) * 0x7FEB352Du;
    x = (x ^ x >> 15) * 0x846CA68Bu;
    return x ^ x >> 16;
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
        const Point squares = delta * delta;
        const float mass = meanCount > 0.0f ? masses[j] : 1.0f;
        float value;
        push += mass * sampledRepulsion(squares.x + squares.y + SPATIAL(squares).z, law, form, &value) * delta;
        values += mass * value;
    }
    if (meanCount > 0.0f)
        weight *= masses[i] * meanCount / (float)max(counts[i], 1u);
    pushes[i] = weight * push.x;
    pushes[stride + i] = weight * push.y;
    pushes[2 * stride + i] = weight * SPATIAL(push).z;
    pushes[3 * stride + i] = weight * values;
}

// In a fixed order, by a group whose size is a power of two. The result is in scratch[0].
void sumInGroup(float2 own, local float2* scratch) {
    const uint slot = get_local_id(0);
    scratch[slot] = own;
    barrier(CLK_LOCAL_MEM_FENCE);
    for (uint reach = get_local_size(0) / 2; reach > 0; reach /= 2) {
        if (slot < reach)
            scratch[slot] += scratch[slot + reach];
        barrier(CLK_LOCAL_MEM_FENCE);
    }
}

kernel void sumValues(global const float4* pulls, global const float* pushes, uint points, uint stride,
                      global float2* parts, local float2* scratch) {
    float2 sum = 0.0f;
    for (uint i = get_global_id(0); i < points; i += get_global_size(0))
        sum += (float2)(pulls[i].w, pushes[3 * stride + i]);
    sumInGroup(sum, scratch);
    if (get_local_id(0) == 0)
        parts[get_group_id(0)] = scratch[0];
}

// One work-group: c, as ForceModel::repulsionWeight has it.
// As ForceModel::repulsionWeight.
kernel void weigh(global const float2* parts, uint count, float fixed, float normalization, float greatest,
                  global float* weight, local float2* scratch) {
    float2 sum = 0.0f;
    for (uint part = get_local_id(0); part < count; part += get_local_size(0))
        sum += parts[part];
    sumInGroup(sum, scratch);
    if (get_local_id(0) == 0) {
        const float balancing = fmin(scratch[0].x / fmax(scratch[0].y, 1e-30f), greatest);
        *weight = normalization == 1.0f ? balancing : fixed * pow(balancing / fixed, normalization);
    }
}

Point limited(Point vector, float longest) {
    const Point squares = vector * vector;
    const float size = sqrt(squares.x + squares.y + SPATIAL(squares).z);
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
