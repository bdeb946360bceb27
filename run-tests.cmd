@echo off
rem Double-click to set up orasp and run its tests. Arguments go to pytest.
setlocal
title orasp tests
set "STATUS=1"
pushd "%~dp0"
if not exist scripts\set-up.cmd goto not_unpacked
call scripts\set-up.cmd requirements-dev.txt
if not "%errorlevel%"=="0" goto end
.venv\Scripts\python.exe -m pytest --numprocesses 2 --dist worksteal %*
set "STATUS=%errorlevel%"
goto end

:not_unpacked
echo The rest of orasp is not beside this file. If it is in a zip file, choose Extract All first.
:end
popd
pause
exit /b %STATUS%
