#pragma once

namespace earshot::platform {

/// Asks that much of what the calling thread allocates from now on be backed by huge pages. With
/// ordinary pages, a short render of many sounds spends a quarter of its time in page faults.
///
/// This changes the heap of the whole process, so it is for a program's main thread, and never for
/// a library. One huge page can take milliseconds to supply, so it does not suit live sound either.
/// It does nothing except on Linux with glibc.
void prefer_huge_pages();

}  // namespace earshot::platform
