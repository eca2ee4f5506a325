// shade lights a colour for a normal in the eye's frame. The lights travel with the
// eye and are soft, so that a colour can still be read off the colour bar.
vec3 shade(vec3 colour, vec3 n) {
    const vec3 key = vec3(-0.398, 0.597, 0.697);
    const vec3 fill = vec3(0.843, -0.105, 0.527);
    const vec3 halfway = vec3(-0.216, 0.324, 0.921);
    float light = 0.41 + 0.08 * n.y + 0.12 * n.z + 0.54 * max(dot(n, key), 0.0) + 0.13 * max(dot(n, fill), 0.0);
    float gloss = max(dot(n, halfway), 0.0);
    gloss *= gloss; gloss *= gloss; gloss *= gloss; gloss *= gloss; gloss *= gloss;
    float rim = 1.0 - abs(n.z);
    rim *= rim * rim;
    return colour * (light + 0.22 * rim) + 0.11 * gloss + 0.05 * rim;
}

// chequer darkens every other unit cube, blending across a width.
vec3 chequer(vec4 colour, vec3 place, vec3 width) {
    vec3 side = clamp((abs(fract(0.5 * place) - 0.5) * 4.0 - 1.0) / max(width, 1e-5), -1.0, 1.0);
    float bright = 0.5 + 0.5 * side.x * side.y * side.z;
    return mix(colour.rgb, mix(colour.rgb * 0.72, mix(colour.rgb, vec3(1.0), 0.8), bright), colour.a);
}
