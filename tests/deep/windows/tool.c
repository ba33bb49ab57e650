/* What the tests need done from the Windows side.
 *
 *   tool echo WORD...      prints each word in UTF-8, with a zero after it, and exits with status 5
 *   tool engine DLL        loads a game's engine, and has it play
 *   tool hold FILE SHARE   keeps a file open with that sharing mode, until its input ends
 *   tool pipe NAME FILE    serves a file's bytes once, on a named pipe
 *   tool render SCENE OUT  renders with the C API
 *
 * Named git.exe, it passes its arguments to git.sh in %GIT_BRIDGE%, which runs the host's git. */

#include <earshot/c_api.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static const char* utf8(const wchar_t* text) {
  char* bytes = malloc(4096);
  WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes, 4096, NULL, NULL);
  return bytes;
}

static int hold(const wchar_t* file, DWORD sharing) {
  if (CreateFileW(file, GENERIC_READ, sharing, NULL, OPEN_EXISTING, 0, NULL) ==
      INVALID_HANDLE_VALUE)
    return 1;
  puts("ready");
  fflush(stdout);
  return getchar() != EOF;
}

static int serve(const wchar_t* name, const wchar_t* file) {
  static char bytes[1 << 20];
  DWORD size = (DWORD)fread(bytes, 1, sizeof bytes, _wfopen(file, L"rb"));
  HANDLE pipe = CreateNamedPipeW(name, PIPE_ACCESS_OUTBOUND, 0, 1, 0, 0, 0, NULL);
  puts("ready");
  fflush(stdout);
  ConnectNamedPipe(pipe, NULL);
  return !WriteFile(pipe, bytes, size, &size, NULL) || !FlushFileBuffers(pipe);
}

static int render(const wchar_t* file, const wchar_t* output) {
#define API(name) ((__typeof__(name)*)(void*)GetProcAddress(LoadLibraryA("earshot.dll"), #name))
  EarshotScene* scene = NULL;
  EarshotRenderer* renderer = NULL;
  EarshotError* error = API(earshot_scene_load_file)(utf8(file), NULL, &scene);
  if (error == NULL) error = API(earshot_renderer_create)(scene, NULL, &renderer);
  if (error == NULL) error = API(earshot_renderer_write)(renderer, utf8(output));
  if (error != NULL) fputs(API(earshot_error_message)(error), stderr);
  return error != NULL;
}

/* Wine can start a Unix program, but cannot wait for it, so its status comes back in a file. */
static int git(int count, wchar_t** words) {
  const char* bridge = getenv("GIT_BRIDGE");
  char text[1024];
  sprintf(text, "%s/arguments", bridge);
  FILE* file = fopen(text, "wb");
  for (int i = 1; i < count; ++i) fprintf(file, "%s%c", utf8(words[i]), 0);
  fclose(file);
  STARTUPINFOA start = {.cb = sizeof start};
  PROCESS_INFORMATION child;
  sprintf(text, "%s/git.sh", bridge);
  if (!CreateProcessA(text, NULL, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child)) return 99;
  sprintf(text, "%s/status", bridge);
  while ((file = fopen(text, "rb")) == NULL) Sleep(10);
  int status = 99;
  fscanf(file, "%d", &status);
  fclose(file);
  remove(text);
  return status;
}

int wmain(int count, wchar_t** words) {
  _setmode(1, _O_BINARY);
  if (wcsstr(words[0], L"git.exe") != NULL) return git(count, words);
  if (wcscmp(words[1], L"hold") == 0) return hold(words[2], _wtoi(words[3]));
  if (wcscmp(words[1], L"pipe") == 0) return serve(words[2], words[3]);
  if (wcscmp(words[1], L"render") == 0) return render(words[2], words[3]);
  if (wcscmp(words[1], L"engine") == 0)
    return ((int (*)(const char*))(void*)GetProcAddress(LoadLibraryW(words[2]), "play"))("exit");
  for (int i = 2; i < count; ++i) printf("%s%c", utf8(words[i]), 0);
  return 5;
}
