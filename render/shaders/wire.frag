uniform float opacity;
out vec4 pixel;

void main() {
    pixel = vec4(0.04, 0.05, 0.09, 1.0) * opacity;
}
