/// Earshot's C API: a scene and its inputs go in, and audio, stems, a trace and findings come out.
/// docs/api.md has an example. The C++ class in earshot.h is a thin layer on these functions.
///
/// Conventions:
/// - A function that can fail returns an `EarshotError*`, which is NULL on success. Nothing
///   throws, prints or ends the process.
/// - Text and paths are UTF-8. Whatever you pass in is copied, unless a function says otherwise.
/// - Objects keep alive what they need of each other, so you may destroy them in any order. Every
///   `destroy` function accepts NULL.
/// - A pointer that an object hands out stays valid until that object is destroyed, unless a
///   function says otherwise.
/// - Any number of threads may share a cache, a cancellation, a scene, or options that are not
///   being changed. Use a renderer from one thread at a time.

#pragma once

// NOLINTBEGIN(modernize-use-using, modernize-deprecated-headers): this header is C.

#include <stddef.h>
#include <stdint.h>

#if !defined(_WIN32)
#define EARSHOT_EXPORT __attribute__((visibility("default")))
#elif defined(EARSHOT_BUILDING_LIBRARY)
#define EARSHOT_EXPORT __declspec(dllexport)
#else
#define EARSHOT_EXPORT __declspec(dllimport)
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct EarshotCache EarshotCache;
typedef struct EarshotCancellation EarshotCancellation;
typedef struct EarshotError EarshotError;
typedef struct EarshotFindings EarshotFindings;
typedef struct EarshotOptions EarshotOptions;
typedef struct EarshotRenderer EarshotRenderer;
typedef struct EarshotScene EarshotScene;
typedef struct EarshotText EarshotText;

/// The library's version, such as "0.3.0".
EARSHOT_EXPORT const char* earshot_version(void);

// Text that a function gives as its result.

EARSHOT_EXPORT const char* earshot_text_get(const EarshotText* text);
EARSHOT_EXPORT void earshot_text_destroy(EarshotText* text);

// Findings: the errors and warnings that `earshot check` prints, as data.

/// Only the library makes this struct, and later versions may add members at its end.
typedef struct EarshotFinding {
  int32_t is_error;     ///< 1 for an error, 0 for a warning
  int32_t line;         ///< in the scene's text, from 1; 0 if the finding has no place there
  int32_t column;       ///< from 1
  const char* path;     ///< of the key, such as "sources[2].position"; may be empty
  const char* message;  ///< the cause, then the likely fix
} EarshotFinding;

/// The finding at an index from 0, in the order of the scene's text. NULL after the last.
EARSHOT_EXPORT const EarshotFinding* earshot_findings_get(const EarshotFindings* findings,
                                                          size_t index);

/// All the findings as the command prints them, one to a line. Empty if there are none.
EARSHOT_EXPORT const char* earshot_findings_text(const EarshotFindings* findings);

// Errors.

/// Later versions may add kinds.
typedef enum EarshotErrorKind {
  EARSHOT_BAD_INPUT = 1,       ///< a fault in the scene, in one of its inputs, or in an argument
  EARSHOT_OUTPUT_FAILURE = 2,  ///< a file could not be written, or the system refused a resource
  EARSHOT_OUT_OF_MEMORY = 3,
  EARSHOT_CANCELLED = 4,
  EARSHOT_INTERNAL_ERROR = 5  ///< a bug in Earshot
} EarshotErrorKind;

EARSHOT_EXPORT EarshotErrorKind earshot_error_kind(const EarshotError* error);

/// The message that the command would print. For a faulty scene, it has a line for each finding.
EARSHOT_EXPORT const char* earshot_error_message(const EarshotError* error);

/// The findings of a scene that could not be loaded. For other errors the list is empty.
EARSHOT_EXPORT const EarshotFindings* earshot_error_findings(const EarshotError* error);

EARSHOT_EXPORT void earshot_error_destroy(EarshotError* error);

// A cache keeps decoded sound files and HRTFs, so that the scenes that share it load each one once.
// It notices a file that has changed. Of what no scene uses any more, it keeps about 128 MB of
// sound files, 4 MB of generated signals, and a dozen HRTFs.

EARSHOT_EXPORT EarshotError* earshot_cache_create(EarshotCache** cache);
EARSHOT_EXPORT void earshot_cache_destroy(EarshotCache* cache);

// A cancellation stops loading and rendering from another thread.

EARSHOT_EXPORT EarshotError* earshot_cancellation_create(EarshotCancellation** cancellation);

/// Makes all work that has this cancellation, now or later, fail with EARSHOT_CANCELLED. It returns
/// at once, and is safe in a signal handler.
EARSHOT_EXPORT void earshot_cancellation_request(EarshotCancellation* cancellation);

EARSHOT_EXPORT void earshot_cancellation_destroy(EarshotCancellation* cancellation);

// Options say how a scene is loaded and rendered. A function that takes options reads them during
// the call, and accepts NULL for the defaults.

EARSHOT_EXPORT EarshotError* earshot_options_create(EarshotOptions** options);
EARSHOT_EXPORT void earshot_options_destroy(EarshotOptions* options);

/// Sets an option of the `earshot` command, by its name without the dashes and its value as text.
///
/// Loading reads "rate", "layout", "format", "duration", "resampler" and "hrtf", which override the
/// scene's `output`, and "set", whose value is PATH=VALUE and which may be given many times. The
/// path in "hrtf" is relative to the current folder. Loading also reads "by", which groups the
/// sources into stems. If "advice" is "true", the findings have the advice of `earshot check`. If
/// "optional-sounds" is "true", as suits a response, an impulse stands in for a source's missing
/// sound, for a sound's name that nothing defines, and for a missing sound file.
///
/// Loading also reads "solo" and "mute", which may be given many times, and "normalize", "loudness"
/// and "true-peak". They hold for every renderer of that scene. To find the gain for a level,
/// loading renders the scene once. It uses "simd" for that, and for a room's rays.
///
/// A renderer reads "threads" (by default 1), "simd", "only" and "trace-rate". It makes a trace
/// only if "trace" is "true".
EARSHOT_EXPORT EarshotError* earshot_options_set(EarshotOptions* options, const char* name,
                                                 const char* value);

/// Gives the contents of a file that a scene names: a sound in any format, a CSV track, a SOFA
/// file, or a take's calls. Loading looks here before it looks on disk. `name` is the path as the
/// scene spells it. Giving a name again replaces its contents.
EARSHOT_EXPORT EarshotError* earshot_options_add_file(EarshotOptions* options, const char* name,
                                                      const void* bytes, size_t size);

/// Gives a sound file as its samples. It plays exactly as a float WAV file of them would.
/// `interleaved` has `frames * channels` samples, with a full scale of 1. A scene can give `name`
/// as a `file`, or as the name of a sound. The samples replace an entry of that name in the scene's
/// `sounds`. If that entry is a file, its other keys still hold, such as `mono` and `loop`.
EARSHOT_EXPORT EarshotError* earshot_options_add_sound(EarshotOptions* options, const char* name,
                                                       const float* interleaved, int64_t frames,
                                                       int32_t channels, int32_t rate);

/// Without a cache, or with NULL, each scene decodes its own files.
EARSHOT_EXPORT void earshot_options_set_cache(EarshotOptions* options, EarshotCache* cache);

/// It cancels the loading and the renderers that are given these options. With NULL, nothing does.
EARSHOT_EXPORT void earshot_options_set_cancellation(EarshotOptions* options,
                                                     EarshotCancellation* cancellation);

// A scene has been read and checked, and never changes. Long sounds and the sounds of a take are
// read from disk as they play, so do not overwrite those files meanwhile. On a failure `*scene` is
// set to NULL.

/// Loads a scene from `size` bytes of JSON. Its paths are relative to `folder`. If `folder` is
/// NULL, the scene can name only what was added to the options.
EARSHOT_EXPORT EarshotError* earshot_scene_load_text(const char* json, size_t size,
                                                     const char* folder,
                                                     const EarshotOptions* options,
                                                     EarshotScene** scene);

/// Loads a scene file. Its paths are relative to the file's folder.
EARSHOT_EXPORT EarshotError* earshot_scene_load_file(const char* path,
                                                     const EarshotOptions* options,
                                                     EarshotScene** scene);

EARSHOT_EXPORT void earshot_scene_destroy(EarshotScene* scene);

/// The output's sample rate in Hz, its channels, and its length in frames.
EARSHOT_EXPORT int32_t earshot_scene_rate(const EarshotScene* scene);
EARSHOT_EXPORT int32_t earshot_scene_channels(const EarshotScene* scene);
EARSHOT_EXPORT int64_t earshot_scene_frames(const EarshotScene* scene);

/// The scene's warnings.
EARSHOT_EXPORT const EarshotFindings* earshot_scene_findings(const EarshotScene* scene);

/// A JSON object with the `labels` of each source that has any, under the source's name. For a take
/// it has those of the sounds.
EARSHOT_EXPORT const char* earshot_scene_labels(const EarshotScene* scene);

/// Only the library makes this struct, and later versions may add members at its end.
typedef struct EarshotSource {
  const char* name;
  const char* labels;  ///< the source's `labels`, as a JSON object
  const char* bus;     ///< the name of the source's bus; empty for none
  const char* stem;    ///< the name that the option "by" gives the source, in stems and CSV traces
} EarshotSource;

/// The source at an index from 0, in the scene's order. NULL after the last.
EARSHOT_EXPORT const EarshotSource* earshot_scene_source(const EarshotScene* scene, size_t index);

/// The name of the stem at an index from 0. NULL after the last. These are the stems that `earshot
/// render --stems` writes: one for each source, or as the options "by", "solo" and "mute" said when
/// the scene was loaded.
EARSHOT_EXPORT const char* earshot_scene_stem(const EarshotScene* scene, size_t index);

/// Gives the scene's labels for sound event localisation, as `earshot render --dcase` writes them.
/// Of the options, this reads only the cancellation.
EARSHOT_EXPORT EarshotError* earshot_scene_dcase(const EarshotScene* scene,
                                                 const EarshotOptions* options, EarshotText** csv);

// A renderer plays a scene once, from its start. Renderers of one scene do not affect each other.
// On a failure to create one, `*renderer` is set to NULL.

/// Makes a renderer of the whole mix.
EARSHOT_EXPORT EarshotError* earshot_renderer_create(const EarshotScene* scene,
                                                     const EarshotOptions* options,
                                                     EarshotRenderer** renderer);

/// Makes a renderer of the stem at an index of `earshot_scene_stem`, at the scene's full length.
/// The limiter never acts on a stem, so stems sum to the mix as it is before the limiter.
EARSHOT_EXPORT EarshotError* earshot_renderer_create_stem(const EarshotScene* scene, size_t index,
                                                          const EarshotOptions* options,
                                                          EarshotRenderer** renderer);

EARSHOT_EXPORT void earshot_renderer_destroy(EarshotRenderer* renderer);

/// Renders the next frames into `interleaved`, which has room for `frames * channels` samples.
/// `*rendered` is their count: less than `frames` only at the scene's end, and 0 after it. The
/// samples do not depend on how you split your calls. After a failure, other than a bad argument,
/// every later call fails in the same way.
EARSHOT_EXPORT EarshotError* earshot_renderer_render(EarshotRenderer* renderer, float* interleaved,
                                                     int64_t frames, int64_t* rendered);

/// If the option "by" was "sound", a last column "stem" has the index for `earshot_scene_stem` of
/// the sound that is heard.
///
/// Only the library makes this struct, and later versions may add members at its end.
typedef struct EarshotTrace {
  size_t rows;  ///< one for each source that sounds at each instant
  size_t columns;
  const char* const* column_names;  ///< "time", "source", "distance" and so on, as in the CSV file
  const double* values;             ///< row by row; "source" is an index for `earshot_scene_source`
  /// For each row, the index from 0 of the member of `earshot_scene_labels` that has its labels, or
  /// -1 if it has none.
  const int32_t* labels;
} EarshotTrace;

/// The trace of the frames that the last `earshot_renderer_render` gave. Valid until the next.
EARSHOT_EXPORT const EarshotTrace* earshot_renderer_trace(const EarshotRenderer* renderer);

/// Writes all of the renderer's audio to a file, as `earshot render` would. The file appears whole
/// or not at all, except that the path "-" means standard output. This does not move
/// `earshot_renderer_render` on.
EARSHOT_EXPORT EarshotError* earshot_renderer_write(EarshotRenderer* renderer, const char* path);

/// The warnings that rendering has raised so far, such as that samples were not finite, or clipped
/// in a file. Valid until the renderer next renders or writes.
EARSHOT_EXPORT const EarshotFindings* earshot_renderer_findings(const EarshotRenderer* renderer);

// An impulse response from a source's place to the listener, as `earshot response` writes it. Use a
// response from one thread at a time.

typedef struct EarshotResponse EarshotResponse;

/// Makes the response of the source at an index from 0, with everything standing still where it is
/// at `seconds`. It reads the options "only" and "simd", and "channel", whose figures are measured.
/// A solo, a mute or a level has no effect on it. On a failure `*response` is set to NULL.
EARSHOT_EXPORT EarshotError* earshot_response_create(const EarshotScene* scene, size_t source,
                                                     double seconds, const EarshotOptions* options,
                                                     EarshotResponse** response);

EARSHOT_EXPORT void earshot_response_destroy(EarshotResponse* response);

/// The length, which is at least 1, and the interleaved samples. They have the scene's rate and
/// channels.
EARSHOT_EXPORT int64_t earshot_response_frames(const EarshotResponse* response);
EARSHOT_EXPORT const float* earshot_response_samples(const EarshotResponse* response);

/// Warnings about the response, such as that it is silent.
EARSHOT_EXPORT const EarshotFindings* earshot_response_findings(const EarshotResponse* response);

/// Measures T30, EDT, C50, C80 and the direct-to-reverberant ratio. `*json` is set to the object
/// that `earshot response --json` prints.
EARSHOT_EXPORT EarshotError* earshot_response_figures(EarshotResponse* response, const char** json);

// Golden tests.

/// Does what `earshot verify` does for `count` scene files, or folders to search for them. It reads
/// the options that override a scene, "threads", "simd", "trace-rate", "levels", "tolerance-db" and
/// "update", which is "true" or "false". All inputs come from disk.
///
/// A scene that differs or is faulty is no failure of this function. `*json` is an object with:
/// - "passed": whether the command's exit status would be 0;
/// - "results": a list with the command's `--json` line for each scene;
/// - "text" and "warnings": what the command prints without `--json`.
EARSHOT_EXPORT EarshotError* earshot_verify(const char* const* paths, size_t count,
                                            const EarshotOptions* options, EarshotText** json);

#ifdef __cplusplus
}
#endif

// NOLINTEND(modernize-use-using, modernize-deprecated-headers)
