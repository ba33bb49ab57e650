# Plays one sound through an AudioStreamPlayer3D for each of several settings, all along one path.
#
# job.json has "settings", a list of the players' properties, and "path", a position for each video frame.
# sound.wav loops. Each player has a bus of its own, whose stereo floats are written to 0.f32, 1.f32 and so on.
# Godot must run as a movie maker, so that it mixes by the frames' clock and not in real time.
extends SceneTree

var job: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://job.json"))
var players: Array[AudioStreamPlayer3D] = []
var captures: Array[AudioEffectCapture] = []
var outputs: Array[FileAccess] = []
var frame := 0


func _initialize() -> void:
	root.audio_listener_enable_3d = true
	root.add_child(Camera3D.new())
	var sound := AudioStreamWAV.load_from_file("res://sound.wav", {"compress/mode": 0})
	sound.loop_mode = AudioStreamWAV.LOOP_FORWARD
	sound.loop_end = roundi(sound.get_length() * sound.mix_rate) - 1
	for settings: Dictionary in job.settings:
		var bus := AudioServer.bus_count
		AudioServer.add_bus()
		AudioServer.set_bus_name(bus, str(bus))
		captures.append(AudioEffectCapture.new())
		AudioServer.add_bus_effect(bus, captures[-1])
		outputs.append(FileAccess.open("res://%d.f32" % players.size(), FileAccess.WRITE))
		var player := AudioStreamPlayer3D.new()
		player.stream = sound
		player.bus = str(bus)
		player.autoplay = true
		player.attenuation_filter_db = 0  # Earshot does not model the filter
		for key: String in settings:
			assert(key in player)
			var value: Variant = settings[key]
			player.set(key, ClassDB.class_get_integer_constant("AudioStreamPlayer3D", value) if value is String else value)
		players.append(player)
		root.add_child(player)


func _physics_process(_delta: float) -> bool:
	for i in players.size():
		outputs[i].store_buffer(captures[i].get_buffer(captures[i].get_frames_available()).to_byte_array())
		outputs[i].flush()
	if frame == job.path.size():
		return true
	var place: Array = job.path[frame]
	for player in players:
		player.position = Vector3(place[0], place[1], place[2])
	frame += 1
	return false
