layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 colour;
layout(location = 3) in vec3 place; // in the checker, or in the picture
layout(location = 4) in float radius;
layout(location = 5) in float hollow;
uniform mat4 view;
uniform mat4 projection;
uniform vec4 cut;
uniform float push; // added to the depth
out Vertex { vec3 eye; centroid out vec3 normal; centroid out vec4 colour; vec3 place; centroid out vec2 uv; float radius; } vertex;
invariant gl_Position;

void main() {
    vec4 eye = view * vec4(position, 1.0);
    vertex.eye = eye.xyz;
    vertex.normal = mat3(view) * normal;
    vertex.colour = vec4(colour.rgb * (1.0 - hollow), colour.a);
    vertex.place = place;
    vertex.uv = place.xy;
    float kept = dot(cut, vec4(position, 1.0));
    vertex.radius = kept < 0.0 ? -1.0 : radius;
    gl_ClipDistance[0] = kept;
    gl_Position = projection * eye;
    gl_Position.z += push * gl_Position.w;
}
