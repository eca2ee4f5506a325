in vec2 place;
uniform sampler2D shades;
uniform vec4 pane; // its corners in the tile
uniform float opacity;
out vec4 pixel;

void main() {
    // The shade fades towards the pane's edges, which would otherwise cut it off.
    vec2 inside = min(gl_FragCoord.xy - pane.xy, pane.zw - gl_FragCoord.xy) / (pane.zw - pane.xy);
    float fade = smoothstep(0.0, 0.06, min(inside.x, inside.y));
    pixel = vec4(0.01, 0.02, 0.06, 1.0) * (opacity * fade * texture(shades, place).r);
}
