@echo off
rem Opens .hydrate files with the program in this folder, for this user. Untested.
set KEY=HKCU\Software\Classes
reg add %KEY%\.hydrate /ve /d HydrateWorkbench.Session /f
reg add %KEY%\HydrateWorkbench.Session /ve /d "Hydrate Workbench session" /f
reg add %KEY%\HydrateWorkbench.Session\DefaultIcon /ve /d "%~dp0hydrate.exe,0" /f
reg add %KEY%\HydrateWorkbench.Session\shell\open\command /ve /d "\"%~dp0hydrate.exe\" \"%%1\"" /f
