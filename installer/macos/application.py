"""What the application tells Finder about itself, in its ``Info.plist``."""

from installer.product import COMMAND
from tfrdesk.project.file import SUFFIX
from tfrdesk.version import APP_NAME, VERSION

IDENTIFIER = "org.tfrdesk.TFRDesk"
OLDEST_MACOS = "14.4"
"""That of the pinned wheels."""

_PROJECT_TYPE = "org.tfrdesk.project"

PROPERTIES = {
    "CFBundleVersion": VERSION,
    "LSApplicationCategoryType": "public.app-category.education",
    "LSMinimumSystemVersion": OLDEST_MACOS,
    "NSHighResolutionCapable": True,
    "NSPrincipalClass": "NSApplication",
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": f"{APP_NAME} project",
            "CFBundleTypeIconFile": f"{COMMAND}.icns",
            "CFBundleTypeRole": "Editor",
            "LSHandlerRank": "Owner",
            "LSItemContentTypes": [_PROJECT_TYPE],
        }
    ],
    "UTExportedTypeDeclarations": [
        {
            "UTTypeIdentifier": _PROJECT_TYPE,
            "UTTypeDescription": f"{APP_NAME} project",
            "UTTypeConformsTo": ["public.data", "public.content"],
            "UTTypeTagSpecification": {"public.filename-extension": [SUFFIX.removeprefix(".")]},
        }
    ],
}
