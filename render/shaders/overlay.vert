layout(location = 0) in vec3 spot;
layout(location = 1) in vec4 outline; // pixels from the middle, the radius, and the rim's width
layout(location = 2) in vec4 colour;
uniform mat4 projection;
out vec4 shape;
out vec4 tint;

void main() {
    shape = outline;
    tint = colour;
    gl_Position = projection * vec4(spot, 1.0);
}
