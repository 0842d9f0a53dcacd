@echo off
rem Put Shiftwright in this user's Start menu, and open projects with it. --remove undoes that.
setlocal
set "classes=HKCU\Software\Classes"
set "program=%~dp0shiftwright-window.exe"
set "link=%APPDATA%\Microsoft\Windows\Start Menu\Programs\Shiftwright.lnk"
if "%~1"=="--remove" (
  reg delete "%classes%\.shiftwright" /f
  reg delete "%classes%\Shiftwright.Project" /f
  del "%link%"
  exit /b
)
reg add "%classes%\.shiftwright" /ve /d Shiftwright.Project /f
reg add "%classes%\Shiftwright.Project" /ve /d "Shiftwright project" /f
reg add "%classes%\Shiftwright.Project\DefaultIcon" /ve /d "%program%,0" /f
reg add "%classes%\Shiftwright.Project\shell\open\command" /ve /d "\"%program%\" \"%%1\"" /f
powershell -NoProfile -Command "$l = (New-Object -ComObject WScript.Shell).CreateShortcut($env:link); $l.TargetPath = $env:program; $l.Save()"
