// Quads, as OpenGL's own points have a largest size and vanish at a tile's edge.
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
in Vertex { vec3 eye; centroid in vec3 normal; centroid in vec4 colour; vec3 place; centroid in vec2 uv; float radius; } vertex[];
uniform mat4 projection;
uniform float leastRadius;
uniform float pointScale;
uniform float push;
out vec2 corner;
flat out vec3 normal;
flat out vec3 colour;

void main() {
    if (any(isnan(vertex[0].eye)) || vertex[0].radius < 0.0) {
        return;
    }
    vec3 n = vertex[0].normal;
    vec3 c = vertex[0].colour.rgb;
#ifdef CHECKER
    c = chequer(vertex[0].colour, vertex[0].place, vec3(0.0));
#endif
    c *= mix(0.75, 1.0, smoothstep(-0.5, -0.1, n.z));
    n.z = abs(n.z);
    float radius = max(pointScale * vertex[0].radius, leastRadius);
    for (int i = 0; i < 4; i++) {
        corner = vec2(i & 1, i >> 1) * 2.0 - 1.0;
        normal = n;
        colour = c;
        gl_Position = projection * vec4(vertex[0].eye + vec3(corner * radius, 0.0), 1.0);
        gl_Position.z += push * gl_Position.w;
        EmitVertex();
    }
}
