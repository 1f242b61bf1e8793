from fastapi import FastAPI


def with_notes(app):
    @app.get("/notes/{id}")
    def read_note(id: str):
        return {"id": id}

    return app


moved = with_notes(FastAPI(openapi_url="/meta/v7/description.json"))

mounted = FastAPI()
mounted.get("/health")(lambda: "ok")
mounted.mount("/api/v1", with_notes(FastAPI()))
