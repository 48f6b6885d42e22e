"""Whether a file belongs to the user who runs the program."""

import os
import sys
from pathlib import Path

if sys.platform == "win32":

    def is_own(path: Path) -> bool:
        """Tell whether the owner is the user, or a group that the user acts as, such as Administrators."""
        import ctypes

        file_object, owner_information = 1, 1
        owner, descriptor, is_member = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_int()
        security = ctypes.WinDLL("advapi32")
        arguments = (ctypes.byref(owner), None, None, None, ctypes.byref(descriptor))
        if security.GetNamedSecurityInfoW(os.fspath(path), file_object, owner_information, *arguments):
            return False
        security.CheckTokenMembership(None, owner, ctypes.byref(is_member))
        ctypes.WinDLL("kernel32").LocalFree(descriptor)
        return bool(is_member.value)

else:

    def is_own(path: Path) -> bool:
        """Tell whether the user owns the file, and also the link to it if it is one."""
        return path.stat().st_uid == path.lstat().st_uid == os.geteuid()
