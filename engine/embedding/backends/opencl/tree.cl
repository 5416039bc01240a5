// Barnes–Hut repulsion. The points are sorted along a Hilbert curve, and a node of level l holds 4^l consecutive ones,
// so the tree has no pointers. Its bodies and spreads are stored level after level, the points first.

#define JOIN_AFTER(a, b) a##b
#define JOIN(a, b) JOIN_AFTER(a, b)

#if WIDTH == 1
typedef float Lanes;
#define LOAD(from) (from)[0]
#define STORE(lanes, to) (to)[0] = (lanes)
#define ANY(lanes) (lanes)
#else
typedef JOIN(float, WIDTH) Lanes;
#define LOAD(from) JOIN(vload, WIDTH)(0, from)
#define STORE(lanes, to) JOIN(vstore, WIDTH)(lanes, 0, to)
#define ANY(lanes) any(lanes)
#endif

#define SLICE_LEVEL 2

DEFINE_LAW(treeRepulsion, Lanes, REPULSION)

uint nodesAt(uint points, uint level) {
    return ((points - 1) >> 2 * level) + 1;
}

uint roomAt(uint points, uint level) {
    return (nodesAt(points, level) + SLICE - 1) / SLICE * SLICE;
}

uint startOf(uint points, uint level) {
    uint start = 0;
    while (level-- > 0)
        start += roomAt(points, level);
    return start;
}

// A body is a center and a mass.
kernel void placeBodies(global const Point* positions, global const float* masses, global const uint* order,
                        uint points, global float4* bodies, global float* spreads) {
    const uint slot = get_global_id(0);
    if (slot >= roomAt(points, 0))
        return;
    const uint i = order[min(slot, points - 1)];
    bodies[slot] = (float4)(SPATIAL(positions[i]), slot < points ? masses[i] : 0.0f);
    spreads[slot] = 0.0f;
}

// A group, whose size is a power of four, works out the levels above `level` until it is down to one node. A spread
// is the mean squared distance from the center. Parts on one spot give exactly that spot.
kernel void refit(uint points, uint level, uint top, global float4* bodies, global float* spreads) {
    for (uint active = get_local_size(0); active > 0 && level < top; active /= 4, ++level) {
        const uint node = groupNumber() * active + get_local_id(0);
        if (get_local_id(0) < active && node < nodesAt(points, level + 1)) {
            const uint first = startOf(points, level) + 4 * node;
            const uint end = first + min(4u, nodesAt(points, level) - 4 * node);
            float4 sum = 0.0f;
            for (uint part = first; part < end; ++part)
                sum += bodies[part].w * (float4)(bodies[part].xyz - bodies[first].xyz, 1.0f);
            const float3 center = bodies[first].xyz + sum.xyz / fmax(sum.w, 1e-30f);
            float squares = 0.0f;
            for (uint part = first; part < end; ++part)
                squares += bodies[part].w * (spreads[part] + squaredLength(FLAT(bodies[part].xyz - center)));
            bodies[startOf(points, level + 1) + node] = (float4)(center, sum.w);
            spreads[startOf(points, level + 1) + node] = squares / fmax(sum.w, 1e-30f);
        }
        barrier(CLK_GLOBAL_MEM_FENCE);
    }
}

// Each point's place on the curve, by Skilling's method, above its number. The root gives the map's center and size,
// and far points are drawn in so that they take no precision from the rest.
kernel void placeOnCurve(global const float4* bodies, global const float* spreads, uint points, uint top,
                         uint numberBits, global ulong* keys) {
    const uint i = get_global_id(0);
    if (i >= points)
        return;
    const uint bits = min((64 - numberBits) / DIMENSIONS, 20u);
    const float3 offset = bodies[i].xyz - bodies[startOf(points, top)].xyz;
    const float3 within = offset * rsqrt(offset * offset + 16.0f * spreads[startOf(points, top)] + 1e-30f);
    const uint3 cell = min(convert_uint3_sat((within + 1.0f) * (float)(1u << (bits - 1))), (1u << bits) - 1);
    uint axes[3] = {cell.x, cell.y, cell.z};
    for (uint bit = 1u << (bits - 1); bit > 1; bit /= 2) {
        for (uint d = 0; d < DIMENSIONS; ++d) {
            const uint swapped = axes[d] & bit ? 0 : (axes[0] ^ axes[d]) & (bit - 1);
            axes[0] ^= axes[d] & bit ? bit - 1 : swapped;
            axes[d] ^= swapped;
        }
    }
    ulong place = 0;
    for (uint bit = bits; bit-- > 0;)
        for (uint d = 0; d < DIMENSIONS; ++d)
            place = place << 1 | ((place ^ axes[d] >> bit) & 1); // which also undoes the Gray code
    keys[i] = place << numberBits | i;
}

kernel void takeOrder(global const ulong* keys, uint points, uint numberBits, global uint* order, global uint* slotOf) {
    const uint slot = get_global_id(0);
    if (slot >= points)
        return;
    order[slot] = (uint)keys[slot] & ((1u << numberBits) - 1);
    slotOf[order[slot]] = slot;
}

#define MEASURE(body)                                                                                                 \
    const Lanes dx = x - (body).x, dy = y - (body).y, dz = z - (body).z;                                              \
    const Lanes square = dx * dx + dy * dy + (DIMENSIONS == 3 ? dz * dz : 0.0f);

#define ADD_MEASURED(weight)                                                                                          \
    {                                                                                                                 \
        Lanes value;                                                                                                  \
        const Lanes strength = (weight) * treeRepulsion(square, law, form, &value);                                   \
        pushX += strength * dx;                                                                                       \
        pushY += strength * dy;                                                                                       \
        if (DIMENSIONS == 3)                                                                                          \
            pushZ += strength * dz;                                                                                   \
        values += (weight) * value;                                                                                   \
    }

// Walks the tree without a stack. A node acts as one mass if its spread is at most `reach` times its squared distance
// plus `flatness`. The spreads are those of the last sorting: points that have mixed since would open every node.
kernel void repel(global const float4* bodies, global const float* spreads, uint points, uint top, float reach,
                  float flatness, float4 law, int form, global float* pushes) {
    const uint first = get_global_id(0) * WIDTH;
    const uint stride = roomAt(points, 0);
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
    for (uint j = 0; j < SLICE; ++j) {
        const float4 body = bodies[first / SLICE * SLICE + j];
        const Lanes weight = slot == (float)j ? (Lanes)(0.0f) : (Lanes)(body.w);
        MEASURE(body)
        ADD_MEASURED(weight)
    }
    uint level = top, node = 0, start = startOf(points, top);
    do {
        const float4 body = bodies[start + node];
        const bool holdsOwn = node == first >> 2 * level;
        MEASURE(body)
        if (holdsOwn ? level > SLICE_LEVEL : level > 0 && ANY(reach * (square + flatness) < spreads[start + node])) {
            start -= roomAt(points, --level);
            node *= 4;
        } else {
            if (!holdsOwn)
                ADD_MEASURED(body.w)
            for (++node; level < top && (node % 4 == 0 || node == nodesAt(points, level)); node = (node + 3) / 4)
                start += roomAt(points, level++);
        }
    } while (level < top);
    STORE(mass * pushX, pushes + first);
    STORE(mass * pushY, pushes + stride + first);
    STORE(mass * pushZ, pushes + 2 * stride + first);
    STORE(mass * values, pushes + 3 * stride + first);
}
