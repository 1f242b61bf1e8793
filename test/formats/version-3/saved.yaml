- name: pets
  rel: pets
  path_template: /pets{?ids}
  uri_template: https://h.test/v1/pets{?ids}
  optional_params:
    - ids
  options:
    - GET
    - POST
  param_styles:
    ids: pipeDelimited
  aliases:
    - listPets
  operations:
    - method: GET
      id: listPets
      responseTypes:
        - application/json
      security:
        - - name: key
            type: apiKey
            in: header
            key: X-Key
      parameters:
        - name: ids
          in: query
          style: pipeDelimited
        - name: v
          in: header
          required: true
          constant: '3'
    - method: POST
      requestTypes:
        - application/merge-patch+json
      responseTypes:
        - application/json
      security:
        - - name: key
            type: apiKey
            in: header
            key: X-Key
  resource_templates:
    - name: pet
      path_template: /pets/{id}
      uri_template: https://h.test/v1/pets/{id}
      params:
        - id
      pass_through: true
      resource_templates:
        - name: pet_photo
          rel: photo
          path_template: /pets/{id}/photo
          uri_template: https://h.test/v1/pets/{id}/photo
          params:
            - id
          options:
            - PUT
          operations:
            - method: PUT
              requestTypes:
                - multipart/form-data
              encoding:
                meta:
                  style: json
              partTypes:
                meta: application/json
              security:
                - - name: key
                    type: apiKey
                    in: header
                    key: X-Key
    - name: pets_actions
      rel: $actions
      path_template: /pets/$actions
      uri_template: https://h.test/v1/pets/$actions
      options:
        - GET
      operations:
        - method: GET
          security:
            - - name: key
                type: apiKey
                in: header
                key: X-Key
- name: issues
  rel: issues
  path_template: /issues
  uri_template: https://h.test/v1/issues
  pass_through: true
  resource_templates:
    - name: id_format_issues
      rel: '{id}.{format}'
      path_template: /issues/{id}.{format}
      uri_template: https://h.test/v1/issues/{id}.{format}
      params:
        - id
        - format
      options:
        - GET
      operations:
        - method: GET
          security:
            - - name: key
                type: apiKey
                in: header
                key: X-Key
- name: my
  rel: my
  path_template: /my
  uri_template: https://h.test/v1/my
  pass_through: true
  resource_templates:
    - name: my_account_format
      rel: account.{format}
      path_template: /my/account.{format}
      uri_template: https://h.test/v1/my/account.{format}
      params:
        - format
      options:
        - GET
      operations:
        - method: GET
          security:
            - - name: key
                type: apiKey
                in: header
                key: X-Key
