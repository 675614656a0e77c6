#!/bin/sh
# Adds this folder's program to the user's menu, and opens .hydrate files with it. --remove undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/hydrate-workbench.desktop
type=$data/mime/packages/hydrate-workbench.xml
icon=$data/icons/hicolor/scalable/apps/hydrate-workbench.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$type" "$icon"
else
    case $here in *[\"\`\$\\%]*)
        echo "A desktop entry cannot name $here. Move the folder to a plainer path." >&2
        exit 2
    esac
    mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
    cp "$here/hydrate-workbench.xml" "$type"
    cp "$here/hydrate-workbench.svg" "$icon"
    { grep -v '^Exec=' "$here/hydrate-workbench.desktop"; printf 'Exec="%s/hydrate" %%F\n' "$here"; } >"$entry"
fi
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
