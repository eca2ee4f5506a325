in vec2 corner;
flat in vec3 normal;
flat in vec3 colour;
uniform float leastCover;
uniform float opacity;
out vec4 pixel;

void main() {
    float offset = dot(corner, corner);
    float cover = (1.0 - offset) / max(fwidth(offset), 1e-5);
    if (offset > 1.0) {
        discard;
    }
    // Mostly the surface's normal, for the form, and a little of a bead's, to tell the points apart.
    vec3 bead = vec3(corner, sqrt(1.0 - offset));
    pixel = vec4(shade(colour, normalize(normal + 0.7 * bead)), clamp(cover, leastCover, 1.0)) * opacity;
}
