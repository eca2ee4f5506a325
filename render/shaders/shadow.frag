in vec2 place;
uniform sampler2D shades;
uniform vec4 pane; // its corners in the tile
uniform float opacity;
uniform float glow; // the strength of a pool of light on the floor
out vec4 pixel;

void main() {
    // The shade fades towards the pane's edges, which would otherwise cut it off.
    vec2 inside = min(gl_FragCoord.xy - pane.xy, pane.zw - gl_FragCoord.xy) / (pane.zw - pane.xy);
    float fade = smoothstep(0.0, 0.06, min(inside.x, inside.y));
    float shade = opacity * texture(shades, place).r;
    float pool = glow * (1.0 - smoothstep(0.1, 0.5, length(place - 0.5)));
    pixel = fade * (vec4(0.01, 0.02, 0.06, 1.0) * shade + vec4(0.75, 0.82, 1.0, 1.0) * pool * (1.0 - shade));
}
