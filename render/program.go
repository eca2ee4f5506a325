//go:build cgo

package render

import (
	"embed"
	"fmt"
	"path"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/mathgl/mgl32"
)

//go:embed shaders
var shaders embed.FS

// program is a linked set of shaders. Its setters apply to the program in use.
type program uint32

var shaderKinds = map[string]uint32{".vert": gl.VERTEX_SHADER, ".geom": gl.GEOMETRY_SHADER, ".frag": gl.FRAGMENT_SHADER}

// link builds a program from files in shaders/, each after the defines and light.glsl.
func link(defines string, files ...string) (program, error) {
	light, err := shaders.ReadFile("shaders/light.glsl")
	if err != nil {
		return 0, err
	}
	id := gl.CreateProgram()
	for _, file := range files {
		body, err := shaders.ReadFile("shaders/" + file)
		if err != nil {
			return 0, err
		}
		shader := gl.CreateShader(shaderKinds[path.Ext(file)])
		source, free := gl.Strs("#version 330 core\n" + defines + "\n" + string(light) + string(body) + "\x00")
		gl.ShaderSource(shader, 1, source, nil)
		free()
		gl.CompileShader(shader)
		if problem := failure(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog); problem != "" {
			return 0, fmt.Errorf("compiling %s: %s", file, problem)
		}
		gl.AttachShader(id, shader)
		gl.DeleteShader(shader)
	}
	gl.LinkProgram(id)
	if problem := failure(id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog); problem != "" {
		return 0, fmt.Errorf("linking %v: %s", files, problem)
	}
	return program(id), nil
}

// failure returns the log of a shader or program whose status is bad, else "".
func failure(id, status uint32, query func(uint32, uint32, *int32), log func(uint32, int32, *int32, *uint8)) string {
	var ok, length int32
	query(id, status, &ok)
	if ok == gl.TRUE {
		return ""
	}
	text := make([]uint8, 2048)
	log(id, int32(len(text)), &length, &text[0])
	return "failed " + strings.TrimSpace(string(text[:length]))
}

func (p program) use() { gl.UseProgram(uint32(p)) }

func (p program) uniform(name string) int32 {
	return gl.GetUniformLocation(uint32(p), gl.Str(name+"\x00"))
}

func (p program) setMatrix(name string, m mgl32.Mat4) {
	gl.UniformMatrix4fv(p.uniform(name), 1, false, &m[0])
}

func (p program) setVector(name string, v mgl32.Vec4) { gl.Uniform4fv(p.uniform(name), 1, &v[0]) }

func (p program) setFloat(name string, x float32) { gl.Uniform1f(p.uniform(name), x) }
