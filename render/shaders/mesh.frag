in Vertex { vec3 eye; centroid in vec3 normal; centroid in vec4 colour; vec3 place; centroid in vec2 uv; float radius; } vertex;
uniform float opacity;
#ifdef TEXTURE
uniform sampler2D picture;
uniform vec4 tint; // alpha is 0 for a bare triangle
#endif
out vec4 pixel;

void main() {
    // The facet's own normal tells the inside from the outside, whatever the winding.
    vec3 facet = normalize(cross(dFdy(vertex.eye), dFdx(vertex.eye)));
    vec3 n = normalize(vertex.normal + 1e-3 * facet);
    vec3 colour = vertex.colour.rgb;
#ifdef CHECKER
    colour = chequer(vertex.colour, vertex.place, fwidth(vertex.place));
#endif
#ifdef TEXTURE
    // Outside a triangle, where smooth edges are sampled too, lies another chart.
    colour = mix(colour, tint.rgb * textureGrad(picture, vertex.uv, dFdx(vertex.place.xy), dFdy(vertex.place.xy)).rgb, tint.a * vertex.colour.a);
#endif
    if (dot(n, facet) < 0.0 && n.z < 0.0) {
        n = -n;
        colour *= 1.0 - 0.3 * smoothstep(0.1, 0.4, n.z);
    }
    pixel = vec4(shade(colour, n), 1.0) * opacity;
}
