// Linked into the Windows binary. It binds the stubs of scripts/prebuild/windows.ts as the binary loads.
#include <windows.h>

struct Import {
  const char* name;
  FARPROC address;
};

// Ends with an entry that has no name.
extern "C" Import nodeApiImports[];

// A program that lacks a function is refused here, so that loading fails and the first call does not crash.
extern "C" BOOL WINAPI DllMain(HINSTANCE /*self*/, DWORD reason, LPVOID /*reserved*/) {
  if (reason != DLL_PROCESS_ATTACH) return TRUE;
  for (Import* entry = nodeApiImports; entry->name != nullptr; entry++) {
    entry->address = GetProcAddress(GetModuleHandleW(nullptr), entry->name);
    if (entry->address == nullptr) return FALSE;
  }
  return TRUE;
}
