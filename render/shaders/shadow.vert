uniform mat4 view;
uniform mat4 projection;
uniform vec4 square; // the least corner, and the side
out vec2 place;

void main() {
    place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = projection * view * vec4(square.xyz + square.w * vec3(place.x, 0.0, place.y), 1.0);
}
