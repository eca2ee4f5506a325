in vec4 shape;
in vec4 tint;
uniform float opacity;
out vec4 pixel;

void main() {
    float inside = shape.z - length(shape.xy);
    vec3 colour = tint.rgb;
    if (shape.w > 0.0) {
        // A white rim in a dark one stands out on any colour.
        colour = mix(vec3(1.0), colour, clamp(inside - shape.w + 0.5, 0.0, 1.0));
        colour = mix(vec3(0.08), colour, clamp(inside - 0.4 * shape.w + 0.5, 0.0, 1.0));
    }
    pixel = vec4(colour, 1.0) * (opacity * tint.a * clamp(inside + 0.5, 0.0, 1.0));
}
